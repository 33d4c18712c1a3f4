import { deepStrictEqual } from 'node:assert';
import { createReadStream, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import type { Value } from '../src/shared/sql.js';
import { withCommas } from '../src/shared/text.js';
import { busiestOfAllMonths, peerScript } from './against-peers.js';
import { freshIngest, freshLakeIn } from './growth.js';
import { writeRepeated } from './inputs.js';
import { airlake, type Job, measure, measureOnce, printMeasures, printTarget } from './measure.js';

const MOST_ROUNDS = 3;
const WORKBOOK_ROWS = { small: 87_000, large: 603_000 };
/** Of a quarter, these make 240 months with nearly all of their routes, which are what takes memory. */
const QUARTERS = 80;
const ONE_FLIGHT_IN = 10;

async function rowsOf(sql: string, lake: string): Promise<Record<string, Value>[]> {
  return JSON.parse(
    (await measureOnce({ command: airlake('sql', sql, '--format', 'json', '--lake', lake) })).out,
  );
}

/** With a time zone for each airport, so that the flights have their UTC times, which are slow to write. */
async function lakeOf(csv: string, work: string): Promise<string> {
  const [lake, airports] = [join(work, 'outputs-lake'), join(work, 'airports.dat')];
  await measureOnce({ command: airlake('ingest', csv, '--lake', lake) });
  const lines = (await rowsOf('select distinct origin from flights order by 1', lake)).map(
    ({ origin }, index) =>
      `${index + 1},"${origin}","${origin}","United States","${origin}",\\N,40.5,-90.5,0,-6,"A","America/Chicago","airport","OurAirports"\n`,
  );
  writeFileSync(airports, lines.join(''));
  await measureOnce({ command: airlake('ingest', airports, '--lake', lake) });
  return lake;
}

/** An older file would be deleted within the time. */
function writing(out: string, command: string[]): Job {
  return { command, before: () => rmSync(out, { force: true }) };
}

async function allFlights(lake: string, work: string, rounds: number): Promise<void> {
  for (const format of ['parquet', 'csv', 'json']) {
    const out = join(work, `flights-out.${format}`);
    const measures = await measure(
      {
        airlake: writing(out, airlake('sql', 'select * from flights', '--out', out, '--lake', lake)),
        DuckDB: writing(out, peerScript('copy_out.py', lake, out)),
      },
      // As JSON it is 2 GB.
      format === 'json' ? 1 : rounds,
    );
    rmSync(out);
    printMeasures(`Every flight to ${format}`, measures);
    printTarget("times DuckDB's time", measures.airlake.seconds / measures.DuckDB.seconds, 2);
  }
}

async function workbooks(lake: string, work: string, rounds: number): Promise<void> {
  const [ours, theirs] = [join(work, 'ours.xlsx'), join(work, 'theirs.xlsx')];
  const write = (rows: number): Job =>
    writing(ours, airlake('sql', `select * from flights limit ${rows}`, '--out', ours, '--lake', lake));
  const requireLoaded = (rows: number): void => {
    const [source] = JSON.parse(readFileSync(join(freshLakeIn(work), 'manifest.json'), 'utf8')).sources;
    deepStrictEqual([source.rowsRead, source.rejected], [rows, 0]);
  };
  const { small, large } = WORKBOOK_ROWS;

  const written = {
    ...(await measure({ airlake: write(small) }, rounds)),
    XlsxWriter: await measureOnce({
      command: peerScript('workbooks.py', 'write', lake, String(small), theirs),
    }),
  };
  printMeasures(`${withCommas(small)} flights to a workbook`, written);
  printTarget('seconds', written.airlake.seconds, 5);

  const calamine = { command: peerScript('workbooks.py', 'read', theirs, join(work, 'theirs.parquet')) };
  const read = await measure({ airlake: freshIngest(theirs, work), calamine }, rounds);
  requireLoaded(small);
  printMeasures("XlsxWriter's workbook to Parquet", read);
  printTarget('seconds', read.airlake.seconds, 5);

  const month = await measure({ written: write(large), loaded: freshIngest(ours, work) }, 1);
  requireLoaded(large);
  printMeasures(`A workbook of ${withCommas(large)} flights`, month);
  printTarget('peak MB', Math.max(month.written.peakMb, month.loaded.peakMb), 1000);
}

async function manyQuarters(csv: string, work: string): Promise<void> {
  const [thinned, repeated] = [join(work, 'thinned.csv'), join(work, 'quarters.csv')];
  const lines: string[] = [];
  let count = 0;
  for await (const line of createInterface(createReadStream(csv)))
    if (count++ % ONE_FLIGHT_IN === 0 && !/^\d{4},2,29,/.test(line)) lines.push(line);
  await writeFile(thinned, lines.join('\n'));
  await writeRepeated(thinned, repeated, QUARTERS, 1);
  await measureOnce(freshIngest(repeated, work));
  rmSync(repeated);
  await busiestOfAllMonths(freshLakeIn(work), 1);
}

/** Large results to each format, workbooks in both directions, and the slowest reports. */
export async function outputs(csv: string, work: string, allRounds: number): Promise<void> {
  const rounds = Math.min(MOST_ROUNDS, allRounds);
  const lake = await lakeOf(csv, work);
  await allFlights(lake, work, rounds);
  await workbooks(lake, work, rounds);
  const trips = { command: airlake('report', 'reliable-trips', '--lake', lake) };
  printMeasures('Every connection of every carrier', await measure({ 'reliable-trips': trips }, 1));
  await manyQuarters(csv, work);
}
