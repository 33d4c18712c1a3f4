import { rm } from 'node:fs/promises';
import { type Dataset, tableOf } from '../../datasets/dataset.js';
import type { ReadOptions } from '../../datasets/read-options.js';
import type { Workbench } from '../../engines/workbench.js';
import { Refusal } from '../../shared/errors.js';
import { identifier, literal, pathPattern } from '../../shared/sql.js';
import { withCommas } from '../../shared/text.js';
import type { Layout } from '../recognise/layout.js';
import { LIMITS } from '../unpack/limits.js';
import { cleaningSql } from './cleaning-sql.js';
import { changesOf } from './correction-steps.js';
import type { Notation } from './notation.js';
import type { NumberedRows } from './numbered-rows.js';
import { type Reading, type ReadJob, type StoredRows, writeTable } from './reading.js';
import { textReader } from './text-reader.js';

export type JudgedRows = StoredRows & Pick<Reading, 'rejected' | 'duplicates' | 'rejectsPath'>;

/** Parses, cleans and checks numbered rows, and writes those that pass. The layout has the fields of all sections. */
export async function judgeRows(
  { bench, layout, name, options, timer }: ReadJob,
  numbered: NumberedRows,
  notation: Notation,
  rowsInFile: number,
): Promise<JudgedRows> {
  const { dataset } = layout;
  await stage(bench, layout, cleaningSql(layout, textReader(layout, numbered, notation)));
  await rm(numbered.path);
  const { staged, rejected, duplicates } = await bench.row<
    Record<'staged' | 'rejected' | 'duplicates', number>
  >(`
    select count(*) as staged, count(reason) as rejected, count_if(is_duplicate) as duplicates from judged`);
  if (staged !== numbered.count)
    throw new Error(`${name}: ${numbered.count} rows were split but ${staged} were read.`);
  await refuseIfMostlyUnreadable(bench, rowsInFile, rejected, options);

  const rejectsPath = rejected > 0 ? bench.newPath() : undefined;
  if (rejectsPath) {
    await bench.run(`
      copy (select ${literal(name)} as file, line, reason, original as text from judged where reason is not null order by line)
      to ${literal(rejectsPath)} (format json)`);
  }
  const kept = 'from judged where reason is null and not is_duplicate';
  const query = `select ${dataset.fields.map(({ name }) => identifier(name)).join(', ')} ${kept}`;
  const judged = { query, rejected, duplicates, rejectsPath };
  if (rejected === staged) return { ...judged, pieces: [], corrections: {} };
  const { pieces } = await writeTable(
    bench,
    dataset,
    `${query} ${dataset.addsUp ? '' : 'order by line'}`,
    timer,
  );
  const counts = changesOf(dataset).map(
    ({ name, when }) => `count(*) filter (${when}) as ${identifier(name)}`,
  );
  return { ...judged, pieces, corrections: await bench.row(`select ${counts.join(', ')} ${kept}`) };
}

/** Leaves `judged`: every row with its `reason` for rejection, if any, and whether it `is_duplicate`. */
async function stage(bench: Workbench, { dataset }: Layout, cleaned: string): Promise<void> {
  const fields = dataset.fields.map(({ name }) => identifier(name)).join(', ');
  const withReason = `select line, original, mends, fixes, coalesce(structure_fault, fault) as reason, ${fields} from (${cleaned})`;
  if (!dataset.addsUp) {
    await bench.run(`create or replace table look_up as ${withoutRepeats(dataset, withReason)}`);
    await bench.run('create or replace view judged as select * from look_up');
    return;
  }
  // Traffic may not fit in memory, so it waits on disk.
  const path = bench.newPath();
  await bench.run(`
    copy (select * replace (case when reason is not null then original end as original) from (${withReason}))
    to ${literal(path)} (format parquet)`);
  await bench.run(`
    create or replace view judged as
    select *, false as is_duplicate from read_parquet(${pathPattern(path)}, hive_partitioning = false)`);
}

/** A look-up must have one row a key, or a join to it would multiply traffic. The first row stands. */
function withoutRepeats(dataset: Dataset, rows: string): string {
  const firstLineBy = (names: string[]): string =>
    `min(line) over (partition by reason is null, ${names.map(identifier).join(', ')})`;
  const columns = tableOf(dataset).columns.map(({ name }) => name);
  const conflict = `'line ' || first_of_key || ${literal(` has the same ${dataset.key.join(', ')} and other values`)}`;
  return `
    select * replace (coalesce(reason, case when first_equal <> first_of_key then ${conflict} end) as reason),
      reason is null and first_equal = first_of_key and line <> first_equal as is_duplicate
    from (select *, ${firstLineBy(dataset.key)} as first_of_key, ${firstLineBy(columns)} as first_equal from (${rows}))`;
}

async function refuseIfMostlyUnreadable(
  bench: Workbench,
  rows: number,
  rejected: number,
  options: ReadOptions,
): Promise<void> {
  const percent = options.maxRejectedPercent ?? LIMITS.rejectedPercent;
  const isOverLimit = rejected > LIMITS.rejectedRowsAlwaysAllowed && rejected * 100 > rows * percent;
  if (!isOverLimit && rejected < rows) return;
  const examples = await bench.rows<{ line: number; reason: string }>(
    'select line, reason from judged where reason is not null order by line limit 3',
  );
  const advice =
    rejected < rows ? 'Mend the file, or pass --max-rejected PERCENT to load the rest.' : 'Mend the file.';
  throw new Refusal(
    `${withCommas(rejected)} of its ${withCommas(rows)} rows cannot be read` +
      `${rejected < rows ? `, more than ${percent} %` : ''} ` +
      `(${examples.map(({ line, reason }) => `line ${line}: ${reason}`).join('; ')}). ${advice}`,
  );
}
