import { rm, stat } from 'node:fs/promises';
import { type Dataset, tableOf } from '../../datasets/dataset.js';
import { MENDS } from '../../datasets/mends.js';
import type { ReadOptions } from '../../datasets/read-options.js';
import type { Workbench } from '../../engines/workbench.js';
import { UNPARTITIONED } from '../../schema/period.js';
import { Refusal } from '../../shared/errors.js';
import { identifier, literal, pathPattern } from '../../shared/sql.js';
import { withCommas } from '../../shared/text.js';
import type { Layout } from '../recognise/layout.js';
import type { TextFile } from '../recognise/text-file.js';
import { LIMITS } from '../unpack/limits.js';
import { correctionNotes, findingNotes } from './cleaning-notes.js';
import { cleaningSql } from './cleaning-sql.js';
import { isFixed } from './correction-steps.js';
import { fieldsInFile, withFieldsOfAll } from './in-file.js';
import { numberRows } from './numbered-rows.js';
import { type Reading, writeTable } from './reading.js';
import { textReader } from './text-reader.js';
import type { Timing } from './timing.js';

export interface ReadJob extends Partial<Timing> {
  bench: Workbench;
  file: TextFile;
  layout: Layout;
  /** The source's name, as it is written beside each rejected row. */
  name: string;
  options: ReadOptions;
  onProgress(fraction?: number): void;
}

/** Reads any file row by row, and gives each row that fails its line, reason and original text. */
export async function readCarefully({
  bench,
  file,
  layout,
  name,
  options,
  timer,
  onProgress,
}: ReadJob): Promise<Reading> {
  const { dataset } = layout;
  const { size } = await stat(file.path);
  const numberedPath = bench.newPath();
  const numbered = await numberRows(file, layout, numberedPath, () => onProgress(file.bytesRead / size));
  const { count, sections, evidence, mender, notes } = numbered;
  const whole = withFieldsOfAll(layout, sections);
  if (count === 0) throw new Refusal('it has a header but no rows. If it is a download, fetch it again.');
  const notation = evidence.settle(options, layout.dialect.delimiter, Boolean(dataset.addsUp), notes);

  onProgress();
  await stage(bench, layout, cleaningSql(whole, textReader(whole, numbered, notation)));
  await rm(numberedPath);
  const totals = await bench.row<{ staged: number; rejected: number; duplicates: number }>(`
    select count(*) as staged, count(reason) as rejected, count_if(is_duplicate) as duplicates from judged`);
  if (totals.staged !== count)
    throw new Error(`${name}: ${count} rows were split but ${totals.staged} were read.`);
  await refuseIfMostlyUnreadable(bench, count, totals.rejected, options);

  await bench.run(
    'create or replace view rows as select * from judged where reason is null and not is_duplicate',
  );
  const { pieces } = await writeTable(
    bench,
    dataset,
    `select * from rows ${dataset.addsUp ? '' : 'order by line'}`,
    timer,
  );
  if (dataset.extract) {
    const { table, fromSource } = dataset.extract;
    pieces.push({
      table,
      partition: UNPARTITIONED,
      paths: [(await bench.writeParquet(fromSource, table)).path],
    });
  }
  const corrections = await countCorrections(bench, dataset);
  const rejectsPath = totals.rejected > 0 ? bench.newPath() : undefined;
  if (rejectsPath) {
    await bench.run(`
      copy (select ${literal(name)} as file, line, reason, original as text from judged where reason is not null order by line)
      to ${literal(rejectsPath)} (format json)`);
  }
  return {
    pieces,
    rowsRead: count,
    rejected: totals.rejected,
    duplicates: totals.duplicates,
    rejectsPath,
    corrections,
    notes: [
      ...notes,
      ...correctionNotes(dataset, corrections, mender.examples),
      ...(await findingNotes(bench, dataset)),
    ],
    fields: fieldsInFile(whole).map(({ name }) => name),
  };
}

async function countCorrections(
  bench: Workbench,
  { corrections = [] }: Dataset,
): Promise<Reading['corrections']> {
  const counts = [
    ...Object.keys(MENDS).map(
      (name) => `count(*) filter (contains(mends, ${literal(name)})) as ${identifier(name)}`,
    ),
    ...corrections.map(({ name }, index) => `count(*) filter (${isFixed(index)}) as ${identifier(name)}`),
  ];
  const row = await bench.row<Reading['corrections']>(`select ${counts.join(', ')} from rows`);
  return Object.fromEntries(Object.entries(row).filter(([, rows]) => rows > 0));
}

/** Leaves `judged`: every row with its `reason` for rejection, if any, and whether it `is_duplicate`. */
async function stage(bench: Workbench, { dataset }: Layout, cleaned: string): Promise<void> {
  const kept = [
    ...dataset.fields.map(({ name }) => identifier(name)),
    ...(dataset.corrections ?? []).map((_, index) => `fix_${index}`),
  ].join(', ');
  const withReason = `select line, original, mends, coalesce(structure_fault, fault) as reason, ${kept} from (${cleaned})`;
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
