import { availableParallelism, cpus, tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { Command, Option } from 'commander';
import { withScratch } from '../src/shared/scratch.js';
import { againstPeers } from './against-peers.js';
import { dirtyFiles, zippedMonth } from './dirty-files.js';
import { FARES_A_QUARTER, fares } from './fares.js';
import { manyMonths, packed, tenfold } from './growth.js';
import { bzip2, FLIGHTS_A_DAY, writeInventedFlights } from './inputs.js';
import { network } from './network.js';
import { outputs } from './outputs.js';
import { overlaps } from './overlaps.js';
import { serve } from './serve.js';
import { withUtcTimes } from './utc-times.js';

type Part = (csv: string, work: string, rounds: number, network?: string) => Promise<void>;

const PARTS: Record<string, Part> = {
  peers: againstPeers,
  utc: withUtcTimes,
  dirty: dirtyFiles,
  zip: zippedMonth,
  overlaps,
  bz2: packed,
  tenfold,
  months: manyMonths,
  serve,
  outputs,
};

interface Flags {
  network?: string;
  rounds: string;
  fareRows: string;
  only?: string[];
}

async function flightsFrom(file: string | undefined, work: string): Promise<string> {
  if (file !== undefined && !file.endsWith('.bz2')) return resolve(file);
  const path = join(work, 'unpacked.csv');
  if (file === undefined)
    await writeInventedFlights(
      path,
      [1, 2, 3].map((month) => ({ year: 2008, month })),
      FLIGHTS_A_DAY,
    );
  else bzip2('-dc', file, path);
  return path;
}

void new Command('npm run bench --')
  .description(
    'Times airlake beside DuckDB, Polars and PySpark. Needs Python 3, Java 17 or later, bzip2 and unzip.',
  )
  .argument('[file]', 'a Data Expo .csv or .csv.bz2 (default: 1.79 million invented flights)')
  .option('--network <folder>', "a folder with OpenFlights' files, for time zones, the main job and trips")
  .option('--rounds <count>', 'runs of which the median is taken', '5')
  .option('--fare-rows <count>', 'rows of the invented quarter of fares', String(FARES_A_QUARTER))
  .addOption(
    new Option('--only <parts...>', 'run these parts alone').choices([
      ...Object.keys(PARTS),
      'fares',
      'network',
    ]),
  )
  .action((file: string | undefined, { network: folder, rounds, fareRows, only }: Flags) =>
    withScratch(tmpdir(), async (work) => {
      console.log(
        `${availableParallelism()} cores of ${cpus()[0]?.model}, Node ${process.version}, ${file ?? 'invented flights'}`,
      );
      const isWanted = (name: string): boolean => only?.includes(name) ?? true;
      let csv: string | undefined;
      for (const [name, part] of Object.entries(PARTS)) {
        if (!isWanted(name)) continue;
        csv ??= await flightsFrom(file, work);
        await part(csv, work, Number(rounds), folder);
      }
      if (isWanted('fares')) await fares(work, Number(rounds), Number(fareRows));
      if (folder !== undefined && isWanted('network')) await network(resolve(folder), work, Number(rounds));
    }),
  )
  .parseAsync();
