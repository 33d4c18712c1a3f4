import type { Field } from '../../../datasets/dataset.js';
import { scanOf } from '../../../engines/workbench.js';
import { identifier, literal } from '../../../shared/sql.js';
import type { Layout } from '../../recognise/layout.js';
import { breaksFormat, cleaningSql, tidied, withoutMissing } from '../cleaning-sql.js';
import { changesOf } from '../correction-steps.js';
import type { FilePass } from '../file-pass.js';
import { fieldsInFile } from '../in-file.js';
import type { Notation } from '../notation.js';
import { type ReadJob, type StoredRows, writeTable } from '../reading.js';
import { withDatesPutRight } from '../text-reader.js';
import { untidyBit } from './cell-writer.js';
import { PlainFeed } from './plain-feed.js';

export interface PlainRows extends StoredRows {
  count: number;
  /** The lines of the rows that failed a check. */
  handedBack: number[];
}

/** Look-ups are small, and their rows are judged against each other. */
export function mayHavePlainRows(layout: Layout): boolean {
  const { dataset, dialect } = layout;
  return (
    Boolean(dataset.addsUp && dataset.period) &&
    !(dataset.inspect || dataset.zone || dataset.unquoted || dialect.spaced) &&
    fieldsInFile(layout).every(({ type }) => type !== 'timestamp')
  );
}

/** Cleans and writes the plain rows while the pass goes over the file, for as long as `goesOn` says. */
export async function writePlainRows(
  job: ReadJob,
  pass: FilePass,
  notation: Notation,
  goesOn: () => boolean,
): Promise<PlainRows | undefined> {
  const { bench, layout } = job;
  const feed = new PlainFeed(pass, notation, goesOn);
  if (!feed.start()) return undefined;

  // COPY returns one number, so changes are counted by sequences, which advance only on the rows they touch.
  const changes = changesOf(layout.dataset);
  const counter = (index: number): string => `change_${index}`;
  await bench.run(changes.map((_, index) => `create or replace sequence ${counter(index)}`).join(';'));
  const counted = (guard: string, isMend: boolean): string => {
    const steps = changes.flatMap((change, index) =>
      change.isMend === isMend
        ? `when case when ${change.when} then nextval('${counter(index)}') < 0 end then true`
        : [],
    );
    return steps.length > 0 ? `when case when ${guard} then case ${steps.join(' ')} end end then false` : '';
  };
  const counting = [counted('strlen(mends) > 0', true), counted('true', false)];
  const kept = `
    select * from (
      select *, case when fault is not null then ${feed.handBack}(line) ${counting.join(' ')} else true end as is_kept
      from (${cleaned(layout, `from ${feed.source}()`, notation)}))
    where is_kept`;
  const written = await feed.during(bench.connection, () => write(job, kept));
  const counts = changes.map(({ name }, index) => `nextval('${counter(index)}') - 1 as ${identifier(name)}`);
  const corrections = await bench.row<Record<string, number>>(`select ${counts.join(', ')}`);
  return { ...written, corrections, handedBack: feed.handedBack };
}

function cleaned(layout: Layout, rows: string, notation: Notation): string {
  const fields = fieldsInFile(layout);
  const ifUntidy = (field: Field, sql: string, otherwise: string): string =>
    `if(untidy & ${untidyBit(fields, field)} > 0, ${sql}, ${otherwise})`;
  return cleaningSql(layout, {
    query: withDatesPutRight(layout, rows, notation),
    textSteps: [tidied, withoutMissing].map(
      (step) => (field, text) => ifUntidy(field, step(field, text), text),
    ),
    problems(field, _, clean) {
      const when = breaksFormat(field, clean);
      return when ? [{ when: ifUntidy(field, when, 'false'), reason: "''" }] : [];
    },
  });
}

async function write(
  { bench, layout: { dataset }, timer }: ReadJob,
  rows: string,
): Promise<Omit<PlainRows, 'corrections' | 'handedBack'>> {
  const isReadAgain = dataset.extract || dataset.quality?.checks?.some(({ advice }) => advice !== undefined);
  if (!isReadAgain) return writeTable(bench, dataset, rows, timer);
  const path = bench.newPath();
  const names = dataset.fields.map(({ name }) => identifier(name)).join(', ');
  await bench.run(`copy (select ${names} from (${rows})) to ${literal(path)} (format parquet)`);
  const query = scanOf([path], dataset.fields);
  return { ...(await writeTable(bench, dataset, query, timer)), query };
}
