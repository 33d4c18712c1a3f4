import { deepStrictEqual } from 'node:assert';
import { cpSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { inBatches } from '../src/shared/concurrency.js';
import { totalsIn } from './dirty-files.js';
import { freshIngest, freshLakeIn } from './growth.js';
import { airlake, type Job, measure, measureOnce, printMeasures } from './measure.js';

/** As many as Spark writes after a shuffle. */
const PARTS = 200;

/** Files that are set against each other: the parts of one table, and a second download of it. */
export async function overlaps(csv: string, work: string, rounds: number): Promise<void> {
  const [folder, again, loaded] = [join(work, 'parts'), join(work, 'again.csv'), join(work, 'loaded-lake')];
  const [header, ...rows] = readFileSync(csv, 'latin1').trimEnd().split('\n');
  const write = (path: string, lines: string[]): void =>
    writeFileSync(path, [header, ...lines].join('\n'), 'latin1');
  mkdirSync(folder);
  for (const [index, part] of inBatches(rows, Math.ceil(rows.length / PARTS)).entries())
    write(join(folder, `part-${index}.csv`), part);
  write(again, rows.slice(1));
  await measureOnce({ command: airlake('ingest', csv, '--lake', loaded) });

  const lake = freshLakeIn(work);
  const jobs: Record<string, Job> = {
    'one file': freshIngest(csv, work),
    [`${PARTS} parts`]: freshIngest(folder, work),
    'again, less one row': {
      command: airlake('ingest', again, '--lake', lake),
      before() {
        rmSync(lake, { recursive: true, force: true });
        cpSync(loaded, lake, { recursive: true });
      },
    },
  };
  const truth = await totalsIn(loaded);
  for (const [name, job] of Object.entries(jobs)) {
    await measureOnce(job);
    deepStrictEqual(await totalsIn(lake), truth, `${name} gave other flights`);
  }
  printMeasures('Overlaps (all give the same totals)', await measure(jobs, Math.min(3, rounds)));
  for (const path of [folder, again, loaded]) rmSync(path, { recursive: true });
}
