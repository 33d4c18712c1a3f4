import { DATASETS } from '../datasets/index.js';
import { allRows, type Engine, type Rows } from '../engines/engine.js';
import type { Snapshot } from '../engines/snapshot.js';
import { parsePartition, periodLabel, periodRanges } from '../schema/period.js';
import { UserError } from '../shared/errors.js';
import type { Value } from '../shared/sql.js';
import { didYouMean, listOf } from '../shared/text.js';
import { inventedDataNote } from '../store/invented.js';
import { type Manifest, periodsIn } from '../store/manifest.js';
import { fieldsLacking, filesNeeded } from './availability.js';
import { type Bound, bind, type GivenValues } from './bind.js';
import { periodTableOf } from './periods.js';
import { type Parameter, type Report, withLastSelect } from './report.js';

export interface ReportResult extends Rows {
  /** What a reader should know: why it is empty, which of two cities was taken, what the files lack. */
  notes: string[];
  sql: string;
}

export class UnknownName extends UserError {}

export async function runReport(
  { manifest, engine }: Snapshot,
  report: Report,
  given: GivenValues,
): Promise<ReportResult> {
  const bound = bind(report, given);
  const needed = filesNeeded(manifest, report);
  if (needed.length > 0) {
    throw new UserError(`${report.name} has no data yet. Load ${listOf(needed)} with \`airlake ingest\`.`);
  }
  const { columns, rows } = await allRows(await engine.query(bound.sql));
  const isEmpty = rows.length === 0;

  const notes: string[] = [];
  for (const [parameter, value] of bound.values) {
    if (typeof value !== 'string') continue;
    // A name that gave rows is known, so the list of names is read only when there are none.
    if (isEmpty) await requireKnown(engine, report, parameter, value, String(given[parameter.name] ?? value));
    if (parameter.type.otherMeanings)
      notes.push(...(await textsOf(engine, parameter.type.otherMeanings(value))));
  }
  const explanations = isEmpty ? unloadedPeriods(manifest, report, bound) : [];
  for (const { when, sql } of report.notes) {
    if (when === 'empty' && (!isEmpty || explanations.length > 0)) continue;
    (when === 'empty' ? explanations : notes).push(
      ...(await textsOf(engine, withLastSelect(bound.sql, sql))),
    );
  }
  if (isEmpty && explanations.length === 0)
    explanations.push('No rows: nothing in the lake matches these parameters.');
  notes.push(
    ...explanations,
    ...lackingColumns(manifest, report, bound),
    ...inventedDataNote(manifest, report.needs),
  );
  return { columns, rows, notes, sql: bound.sql };
}

async function textsOf(engine: Engine, sql: string): Promise<string[]> {
  return (await allRows(await engine.query(sql))).rows.flatMap(([text]) =>
    typeof text === 'string' ? [text] : [],
  );
}

async function requireKnown(
  engine: Engine,
  { needs }: Report,
  { name, type }: Parameter,
  value: string,
  typed: string,
): Promise<void> {
  if (!type.vocabulary || type.vocabulary.except?.test(value)) return;
  const { sql } = type.vocabulary;
  const withAirports = DATASETS.find(({ table, airportCodes }) => airportCodes && needs.includes(table));
  const names = typeof sql === 'string' ? sql : sql(withAirports?.table);
  const { rows } = await allRows(await engine.query(`${names} order by 2`));
  if (rows.some(([key]) => key === value.toLowerCase())) return;
  const labels = rows.flatMap(([, label]) => (typeof label === 'string' ? [label] : []));
  throw new UnknownName(
    `--${name}: the lake has no ${type.vocabulary.noun} "${typed}".${didYouMean(typed, labels)}`,
  );
}

function periodsAskedFor(report: Report, { values }: Bound): [table: string, period: string][] {
  const table = periodTableOf(report)?.name;
  const isPeriod = (value: Value): boolean => /^\d/.test(String(value));
  return [...values].flatMap(([{ type }, value]): [string, string][] =>
    table && type.picks && isPeriod(value) ? [[table, String(value)]] : [],
  );
}

function unloadedPeriods({ tables }: Manifest, report: Report, bound: Bound): string[] {
  return periodsAskedFor(report, bound).flatMap(([table, period]) => {
    const months = periodsIn(tables, table);
    if (months.some((month) => periodLabel(month).startsWith(period))) return [];
    return [`No rows: the lake has no ${table} for ${period}. It has ${periodRanges(months)}.`];
  });
}

function lackingColumns({ sources }: Manifest, report: Report, bound: Bound): string[] {
  const periods = periodsAskedFor(report, bound).map(([, period]) => period);
  const uses = [
    ...report.uses,
    ...[...bound.values].flatMap(([{ type }, value]) => type.uses?.[String(value)] ?? []),
  ];
  const lacking = sources
    .filter(({ pieces }) =>
      periods.every((period) =>
        pieces.some(({ partition }) => periodLabel(parsePartition(partition)).startsWith(period)),
      ),
    )
    .map((source) => ({ name: source.name, fields: fieldsLacking(source, { ...report, uses }) }))
    .filter(({ fields }) => fields.length > 0);
  const [first] = lacking;
  if (!first) return [];
  const files = lacking.length > 1 ? `${first.name} and ${lacking.length - 1} more` : first.name;
  const fields = [...new Set(lacking.flatMap(({ fields }) => fields))];
  return [`Not in ${files}: ${listOf(fields)}. Figures that need that are empty or leave those rows out.`];
}
