import {
  allRows,
  type Engine,
  type QueryOptions,
  type QueryResult,
  type Row,
  type Rows,
} from '../engines/engine.js';
import type { Snapshot } from '../engines/snapshot.js';
import { type Period, periodLabel } from '../schema/period.js';
import { inBatches } from '../shared/concurrency.js';
import { UserError } from '../shared/errors.js';
import { didYouMean, listOf } from '../shared/text.js';
import { inventedDataNote } from '../store/invented.js';
import { filesNeeded, lackingColumnsNote, tablesNeeded } from './availability.js';
import { type Bound, bind, type GivenValues, withValues } from './bind.js';
import type { Question } from './names/vocabulary.js';
import { PARAMETER_TYPES } from './parameter-types.js';
import {
  loadedAskedFor,
  loadedPeriods,
  partlyLoaded,
  periodsAskedFor,
  periodTableOf,
  unloadedPeriod,
} from './periods.js';
import { type Parameter, type Report, withLastSelect } from './report.js';

const MONTHS_A_PART = 36;

export interface ReportResult extends Rows {
  /** What a reader should know: why it is empty, which of two cities was taken, what the files lack. */
  notes: string[];
  sql: string;
}

/** The same with rows that can be read once, while the snapshot lasts. */
export type OpenReport = QueryResult & Pick<ReportResult, 'notes' | 'sql'>;

/** A result with its first rows at hand: all of them, unless the report is large. */
type Started = QueryResult & { start: Row[] };

export class UnknownName extends UserError {}

/** What all the names of one run are looked up in. */
type Setting = Omit<Question, 'text' | 'value'>;

export async function runReport(
  snapshot: Snapshot,
  report: Report,
  given: GivenValues,
): Promise<ReportResult> {
  const { notes, sql, ...result } = await openReport(snapshot, report, given);
  return { ...(await allRows(result)), notes, sql };
}

/** A day is looked for in its own month, and not in the latest twelve. */
export function withPeriodOfDay(report: Report, given: GivenValues): GivenValues {
  const [, day] = [...bind(report, given).values].find(([{ type }]) => type === PARAMETER_TYPES.date) ?? [];
  const period = report.parameters.find(({ type }) => type.picks === 'period');
  if (typeof day !== 'string' || !period || given[period.name] !== undefined) return given;
  return { ...given, [period.name]: day.slice(0, 7) };
}

export async function openReport(
  { manifest, engine }: Snapshot,
  report: Report,
  given: GivenValues,
): Promise<OpenReport> {
  const typed = bind(report, withPeriodOfDay(report, given));
  const needed = filesNeeded(manifest, report);
  if (needed.length > 0) {
    throw new UserError(`${report.name} has no data yet. Load ${listOf(needed)} with \`airlake ingest\`.`);
  }
  const table = periodTableOf(report);
  const loaded = loadedPeriods(manifest.tables, report);
  const periods = periodsAskedFor(loaded, typed);
  const setting = { engine, needs: tablesNeeded(report), steps: report.steps, table, periods };
  const { large } = report;
  const read = loadedAskedFor(loaded, typed);
  const isLarge = typeof large === 'number' ? (read.length || 1) > large : large;
  const run = (bound: Bound): Promise<Started> =>
    started(engine, bound.sql, { isLarge, parts: isLarge ? partsOf(report, bound, read) : undefined });
  const { start: rows, bound, notes, ...result } = await runWithNames(setting, report, typed, given, run);

  const isEmpty = rows.length === 0;
  const explanations = isEmpty ? unloadedPeriod(table?.name ?? '', loaded, periods) : [];
  if (explanations.length === 0) notes.push(...partlyLoaded(table?.name ?? '', loaded, periods));
  for (const { when, sql } of report.notes) {
    if (when === 'empty' && (!isEmpty || explanations.length > 0)) continue;
    if (when === 'gaps' && !rows.some((row) => row.includes(null))) continue;
    (when === 'empty' ? explanations : notes).push(
      ...(await textsOf(engine, withLastSelect(bound.sql, sql), isLarge)),
    );
  }
  if (isEmpty && explanations.length === 0)
    explanations.push('No rows: nothing in the lake matches these parameters.');
  notes.push(
    ...explanations,
    ...lackingColumnsNote(manifest, report, bound, periods),
    ...inventedDataNote(manifest, setting.needs),
  );
  return { ...result, notes, sql: bound.sql };
}

/** A monthly report's query for a few years at a time, so that its memory does not grow with its period. */
function partsOf(report: Report, { values }: Bound, months: Period[]): string[] | undefined {
  const period = report.parameters.find(({ type }) => type.isPeriod === 'main');
  if (!report.monthly || !period || months.length <= MONTHS_A_PART) return undefined;
  return inBatches(months.map(periodLabel), MONTHS_A_PART).map(
    (labels) => withValues(report, new Map(values).set(period, `${labels[0]}..${labels.at(-1)}`)).sql,
  );
}

async function started(engine: Engine, sql: string, options: QueryOptions): Promise<Started> {
  const result = await engine.query(sql, options);
  if (!options.isLarge) {
    const { columns, rows } = await allRows(result);
    return { columns, batches: [rows], start: rows };
  }
  const rest = (async function* () {
    for await (const batch of result.batches) if (batch.length > 0) yield batch;
  })();
  const start = (await rest.next()).value ?? [];
  async function* batches(): AsyncGenerator<Row[]> {
    yield start;
    yield* rest;
  }
  return { ...result, batches: batches(), start };
}

/** Looks up the names that need it, and runs the query. A plain name that gave rows is known, and is left alone. */
async function runWithNames(
  setting: Setting,
  report: Report,
  typed: Bound,
  given: GivenValues,
  start: (bound: Bound) => Promise<Started>,
): Promise<Started & { bound: Bound; notes: string[] }> {
  const values = new Map(typed.values);
  const notes: string[] = [];
  const lookUp = async (arePlain: boolean): Promise<Bound> => {
    for (const [parameter, value] of typed.values) {
      if (typeof value !== 'string' || parameter.type.vocabulary?.isPlain(value) !== arePlain) continue;
      const text = String(given[parameter.name] ?? value).trim();
      const answer = await meaningOf(parameter, {
        ...setting,
        text,
        value: String(parameter.type.parse(text)),
      });
      if (answer.value.toLowerCase() !== value.toLowerCase()) values.set(parameter, answer.value);
      notes.push(...answer.notes);
    }
    return withValues(report, values);
  };
  const run = async (bound: Bound): Promise<Started & { bound: Bound; notes: string[] }> => ({
    ...(await start(bound)),
    bound,
    notes,
  });

  const first = await run(await lookUp(false));
  if (first.start.length > 0) return first;
  const second = await lookUp(true);
  return second.sql === first.bound.sql ? first : run(second);
}

async function meaningOf(
  { name, type }: Parameter,
  question: Question,
): Promise<{ value: string; notes: string[] }> {
  const answer = await type.vocabulary?.resolve(question);
  if (answer && 'value' in answer) return answer;
  const { text } = question;
  const help = answer?.advice ? ` ${answer.advice}` : didYouMean(text, answer?.known ?? []);
  throw new UnknownName(`--${name}: the lake has no ${type.vocabulary?.noun} "${text}".${help}`);
}

async function textsOf(engine: Engine, sql: string, isLarge: boolean): Promise<string[]> {
  return (await allRows(await engine.query(sql, { isLarge }))).rows.flatMap(([text]) =>
    typeof text === 'string' ? [text] : [],
  );
}
