import { execFileSync } from 'node:child_process';
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { periodsBetween } from '../src/schema/period.js';
import { allHistory, busiestOfAllMonths } from './against-peers.js';
import { bzip2, FLIGHTS_A_DAY, writeInventedFlights, writeRepeated } from './inputs.js';
import { airlake, type Job, measure, measureOnce, printMeasures, printTarget } from './measure.js';

/** Two runs of one command differ by about this much. */
const NOISE = 1.1;

export function freshLakeIn(work: string): string {
  return join(work, 'fresh-lake');
}

export function freshIngest(path: string, work: string): Job {
  const lake = freshLakeIn(work);
  return {
    command: airlake('ingest', path, '--lake', lake),
    before: () => rmSync(lake, { recursive: true, force: true }),
  };
}

export async function packed(csv: string, work: string, rounds: number): Promise<void> {
  const path = join(work, 'flights.csv.bz2');
  bzip2('-zc', csv, path);
  const measures = await measure(
    { airlake: freshIngest(path, work), 'bzip2 -d': { command: ['bzip2', '-dkf', path] } },
    rounds,
  );
  printMeasures('From .bz2', measures);
  printTarget("times bzip2's time", measures.airlake.seconds / measures['bzip2 -d'].seconds, 1.5);
}

export async function tenfold(csv: string, work: string, rounds: number): Promise<void> {
  const path = join(work, 'tenfold.csv');
  await writeRepeated(csv, path, 10);
  const { once, tenfold } = await measure(
    { once: freshIngest(csv, work), tenfold: freshIngest(path, work) },
    Math.min(3, rounds),
  );
  rmSync(path);
  printMeasures('Ten times the rows', { once, tenfold });
  printTarget('times the time a row', tenfold.seconds / 10 / once.seconds, 1.2);
  printTarget('peak MB', tenfold.peakMb, 1500);
  await allHistory(freshLakeIn(work), rounds * 2 + 1);
  await busiestOfAllMonths(freshLakeIn(work), Math.min(3, rounds));
}

export async function manyMonths(_: string, work: string, rounds: number): Promise<void> {
  const month = join(work, 'month.csv');
  await writeInventedFlights(month, [{ year: 2020, month: 1 }], FLIGHTS_A_DAY);
  const lakeOf = async (count: number): Promise<string[]> => {
    const [path, lake] = [join(work, `${count}-months.csv`), ['--lake', join(work, `${count}-months`)]];
    await writeInventedFlights(
      path,
      periodsBetween({ year: 2000, month: 1 }, { year: 2019, month: 12 }).slice(1 - count),
      300,
    );
    await measureOnce({ command: airlake('ingest', path, month, ...lake) });
    return lake;
  };
  const [few, many] = [await lakeOf(3), await lakeOf(240)];
  const jobs = {
    ingest: (lake: string[]): Job => ({
      command: airlake('ingest', month, ...lake),
      before: () => runQuietly(airlake('remove', 'month.csv', ...lake)),
    }),
    report: (lake: string[]): Job => ({ command: airlake('report', 'busiest-airports', ...lake) }),
  };
  for (const [name, jobOf] of Object.entries(jobs)) {
    const measures = await measure(
      { 'in a lake of 3 months': jobOf(few), 'in a lake of 240 months': jobOf(many) },
      rounds * 2 + 1,
    );
    printMeasures(`One month's ${name}`, measures);
    printTarget(
      'times as long',
      measures['in a lake of 240 months'].seconds / measures['in a lake of 3 months'].seconds,
      NOISE,
    );
  }
}

function runQuietly([program = '', ...words]: string[]): void {
  execFileSync(program, words, { stdio: 'ignore' });
}
