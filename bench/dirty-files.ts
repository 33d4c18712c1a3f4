import { deepStrictEqual } from 'node:assert';
import { appendFileSync, copyFileSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { peerScript } from './against-peers.js';
import { freshIngest, freshLakeIn } from './growth.js';
import { airlake, type Job, measure, measureOnce, printMeasures, printTarget } from './measure.js';

const NO_SUCH_DAY =
  '2008,2,30,1,900,900,1000,1000,ZZ,1,N1,60,60,40,0,0,AAA,BBB,300,5,15,0,,0,NA,NA,NA,NA,NA\n';
const OTHER_FILE = `FL_DATE,ORIGIN,DEST\n${'2007-12-31,AAA,BBB\n'.repeat(1000)}`;
/** Each may take this many times as long as the clean file. */
const LIMITS = {
  'one bad row': 1.5,
  'one Latin-1 byte': 1.5,
  'saved by pandas': 2,
  'saved as Excel does': 2,
  'a space after each comma': 2,
  'under a second header': 2,
};

export async function totalsIn(lake: string): Promise<unknown> {
  const sql = `
    select count(*), sum(arrival_delay_min), sum(departure_hhmm), count(distinct flight_number), count(distinct flight_date)
    from flights where origin <> 'AAA'`;
  return JSON.parse(
    (await measureOnce({ command: airlake('sql', sql, '--format', 'json', '--lake', lake) })).out,
  );
}

/** The same flights one step off the clean path. */
export async function dirtyFiles(csv: string, work: string, rounds: number): Promise<void> {
  const pathOf = (name: string): string => join(work, `${name}.csv`);
  const withLastRow = (name: string, row: Buffer): void => {
    copyFileSync(csv, pathOf(name));
    appendFileSync(pathOf(name), row);
  };
  withLastRow('one bad row', Buffer.from(NO_SUCH_DAY));
  withLastRow(
    'one Latin-1 byte',
    Buffer.from(NO_SUCH_DAY.replace(',30,', ',3,').replace('N1', 'Né'), 'latin1'),
  );
  await measureOnce({ command: peerScript('resave.py', 'pandas', csv, pathOf('saved by pandas')) });
  await measureOnce({ command: peerScript('resave.py', 'excel', csv, pathOf('saved as Excel does')) });
  const text = readFileSync(csv, 'latin1');
  writeFileSync(
    pathOf('a space after each comma'),
    text
      .split('\n')
      .map((line) => line.replaceAll(',', ', '))
      .join('\n'),
    'latin1',
  );
  writeFileSync(pathOf('under a second header'), OTHER_FILE + text, 'latin1');

  const jobs: Record<string, Job> = { clean: freshIngest(csv, work) };
  for (const name of Object.keys(LIMITS)) jobs[name] = freshIngest(pathOf(name), work);
  let truth: unknown;
  for (const [name, job] of Object.entries(jobs)) {
    await measureOnce(job);
    const totals = await totalsIn(freshLakeIn(work));
    truth ??= totals;
    deepStrictEqual(totals, truth, `${name} gave other flights`);
  }
  const measures = await measure(jobs, rounds);
  printMeasures('Files that are not clean (all give the same totals)', measures);
  for (const [name, limit] of Object.entries(LIMITS)) {
    printTarget(
      `${name}, times the clean file's time`,
      Number(measures[name]?.seconds) / Number(measures.clean?.seconds),
      limit,
    );
    rmSync(pathOf(name));
  }
}

/** A month of the same flights in the 110 columns of BTS's zipped files. */
export async function zippedMonth(csv: string, work: string, rounds: number): Promise<void> {
  const [zip, folder] = [join(work, 'month.zip'), join(work, 'unzipped')];
  const { out: rows } = await measureOnce({ command: peerScript('resave.py', 'bts', csv, zip) });
  const measures = await measure(
    {
      airlake: freshIngest(zip, work),
      unzip: { command: ['unzip', '-qo', zip, '-d', folder] },
      Polars: {
        command: peerScript(
          'with_polars.py',
          'convert-bts',
          join(folder, 'month.csv'),
          join(folder, 'month.parquet'),
        ),
      },
    },
    rounds,
  );
  const [source] = JSON.parse(readFileSync(join(freshLakeIn(work), 'manifest.json'), 'utf8')).sources;
  deepStrictEqual([source.rowsRead, source.rejected], [Number(rows), 0]);
  rmSync(folder, { recursive: true });
  printMeasures(`A zipped month of ${rows.trim()} flights in 110 columns`, measures);
  printTarget(
    'times the time of unzip and Polars',
    measures.airlake.seconds / (measures.unzip.seconds + measures.Polars.seconds),
    1,
  );
}
