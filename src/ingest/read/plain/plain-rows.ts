import type { Field } from '../../../datasets/dataset.js';
import { scanOf } from '../../../engines/workbench.js';
import { identifier, literal } from '../../../shared/sql.js';
import type { Layout } from '../../recognise/layout.js';
import { breaksFormat, cleaningSql, tidied, withoutMissing } from '../cleaning-sql.js';
import { changesOf } from '../correction-steps.js';
import type { FilePass, PlainLine } from '../file-pass.js';
import { fieldsInFile } from '../in-file.js';
import type { Notation } from '../notation.js';
import { type ReadJob, type StoredRows, writeTable } from '../reading.js';
import { withDatesPutRight } from '../text-reader.js';
import { untidyBit } from './cell-writer.js';
import { FeedFunctions } from './feed-functions.js';
import { PlainFeed } from './plain-feed.js';
import { NO_PERIOD } from './row-period.js';

export interface PlainRows extends StoredRows {
  count: number;
  /** The rows that failed a check. */
  handedBack: PlainLine[];
}

type Written = Omit<PlainRows, 'corrections' | 'handedBack'>;

/** Look-ups are small, and their rows are judged against each other. */
export function mayHavePlainRows(layout: Layout): boolean {
  const { dataset } = layout;
  return (
    Boolean(dataset.addsUp && dataset.period) &&
    !(dataset.inspect || dataset.zone || dataset.unquoted) &&
    fieldsInFile(layout).every(({ type }) => type !== 'timestamp')
  );
}

/** Cleans and writes the plain rows while the pass goes over those of the job's layout, for as long as `goesOn` says. */
export async function writePlainRows(
  job: ReadJob,
  pass: FilePass,
  notation: Notation,
  goesOn: () => boolean,
): Promise<PlainRows | undefined> {
  const { bench, layout } = job;
  const feed = new PlainFeed(pass, layout, notation, goesOn);
  if (!feed.startRun()) return undefined;

  // COPY returns one number, so changes are counted by sequences, which advance only on the rows they touch.
  const changes = changesOf(layout.dataset);
  await bench.run(changes.map((_, index) => `create or replace sequence ${counterOf(index)}`).join(';'));
  const functions = new FeedFunctions(bench.connection, feed.columns);
  const writing: Promise<Written>[] = [];
  let runs: Written[];
  try {
    do {
      const run = writing.length;
      const period = feed.period === NO_PERIOD ? undefined : feed.period;
      const rows = keptRows(layout, functions, run, notation, period);
      const drained = functions.offer(feed, run);
      const written = bench.onLane((lane) => write({ ...job, bench: lane }, rows, period));
      writing.push(written);
      // A run is encoded while the next is read, but no more are held in memory than that.
      await Promise.all([Promise.race([drained, written]), writing[run - 1]]);
    } while (feed.startRun());
    runs = await Promise.all(writing);
  } finally {
    functions.close();
    await Promise.allSettled(writing);
  }
  const counts = changes.map(
    ({ name }, index) => `nextval('${counterOf(index)}') - 1 as ${identifier(name)}`,
  );
  const queries = runs.flatMap(({ query }) => query ?? []);
  return {
    pieces: runs.flatMap(({ pieces }) => pieces),
    count: runs.reduce((sum, { count }) => sum + count, 0),
    query: queries.length > 0 ? queries.join(' union all ') : undefined,
    corrections: await bench.row<Record<string, number>>(`select ${counts.join(', ')}`),
    handedBack: functions.handedBack.map((line) => ({ line, layout })),
  };
}

function counterOf(change: number): string {
  return `change_${change}`;
}

/** The run's cleaned rows. Those that fail a check, or are not of its period after all, are handed back. */
function keptRows(
  layout: Layout,
  functions: FeedFunctions,
  run: number,
  notation: Notation,
  period?: number,
): string {
  const { dataset } = layout;
  const counting = changesOf(dataset).map(
    ({ when }, index) => `when case when ${when} then nextval('${counterOf(index)}') < 0 end then 0`,
  );
  const isStray =
    period === undefined
      ? 'false'
      : `year <> ${Math.floor(period / 100)} or ${dataset.period} <> ${period % 100}`;
  return `
    select * from (
      select *, case
        when fault is not null or ${isStray} then ${functions.handBack}(line)
        when fixes > 0 or strlen(mends) > 0 then case ${counting.join(' ')} else 1 end
        else 1 end as is_kept
      from (${cleaned(layout, `from ${functions.source}(${run})`, notation)}))
    where is_kept > 0`;
}

function cleaned(layout: Layout, rows: string, notation: Notation): string {
  const fields = fieldsInFile(layout);
  const { usual } = layout.dataset;
  const ifUntidy = (field: Field, sql: string, otherwise: string): string =>
    `if(oddities & ${untidyBit(fields, field)} > 0, ${sql}, ${otherwise})`;
  return cleaningSql(layout, {
    query: withDatesPutRight(layout, rows, notation),
    textSteps: [tidied, withoutMissing].map(
      (step) => (field, text) => ifUntidy(field, step(field, text), text),
    ),
    untidy: 'oddities > 1',
    suspect: usual && `oddities > 0 or ${usual.unless}`,
    problems(field, _, clean) {
      const when = breaksFormat(field, clean);
      return when ? [{ when: ifUntidy(field, when, 'false'), reason: "''" }] : [];
    },
  });
}

async function write(
  { bench, layout: { dataset }, timer }: ReadJob,
  rows: string,
  period: number | undefined,
): Promise<Written> {
  const isReadAgain = dataset.extract || dataset.quality?.checks?.some(({ advice }) => advice !== undefined);
  if (!isReadAgain) return writeTable(bench, dataset, rows, timer, period);
  const path = bench.newPath();
  const names = dataset.fields.map(({ name }) => identifier(name)).join(', ');
  await bench.run(`copy (select ${names} from (${rows})) to ${literal(path)} (format parquet)`);
  const query = scanOf([path], dataset.fields);
  return { ...(await writeTable(bench, dataset, query, timer, period)), query };
}
