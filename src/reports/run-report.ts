import { allRows, type Engine, type Rows } from '../engines/engine.js';
import type { Snapshot } from '../engines/snapshot.js';
import { UserError } from '../shared/errors.js';
import { didYouMean, listOf } from '../shared/text.js';
import { inventedDataNote } from '../store/invented.js';
import { filesNeeded, lackingColumnsNote, tablesNeeded } from './availability.js';
import { type Bound, bind, type GivenValues, withValues } from './bind.js';
import type { Question } from './names/vocabulary.js';
import { loadedPeriods, partlyLoaded, periodsAskedFor, periodTableOf, unloadedPeriod } from './periods.js';
import { type Parameter, type Report, withLastSelect } from './report.js';

export interface ReportResult extends Rows {
  /** What a reader should know: why it is empty, which of two cities was taken, what the files lack. */
  notes: string[];
  sql: string;
}

export class UnknownName extends UserError {}

/** What all the names of one run are looked up in. */
type Setting = Omit<Question, 'text' | 'value'>;

export async function runReport(
  { manifest, engine }: Snapshot,
  report: Report,
  given: GivenValues,
): Promise<ReportResult> {
  const typed = bind(report, given);
  const needed = filesNeeded(manifest, report);
  if (needed.length > 0) {
    throw new UserError(`${report.name} has no data yet. Load ${listOf(needed)} with \`airlake ingest\`.`);
  }
  const table = periodTableOf(report);
  const loaded = loadedPeriods(manifest.tables, report);
  const periods = periodsAskedFor(loaded, typed);
  const setting = { engine, needs: tablesNeeded(report), steps: report.steps, table, periods };
  const { columns, rows, bound, notes } = await runWithNames(setting, report, typed, given);

  const isEmpty = rows.length === 0;
  const explanations = isEmpty ? unloadedPeriod(table?.name ?? '', loaded, periods) : [];
  if (explanations.length === 0) notes.push(...partlyLoaded(table?.name ?? '', loaded, periods));
  for (const { when, sql } of report.notes) {
    if (when === 'empty' && (!isEmpty || explanations.length > 0)) continue;
    if (when === 'gaps' && !rows.some((row) => row.includes(null))) continue;
    (when === 'empty' ? explanations : notes).push(
      ...(await textsOf(engine, withLastSelect(bound.sql, sql))),
    );
  }
  if (isEmpty && explanations.length === 0)
    explanations.push('No rows: nothing in the lake matches these parameters.');
  notes.push(
    ...explanations,
    ...lackingColumnsNote(manifest, report, bound, periods),
    ...inventedDataNote(manifest, setting.needs),
  );
  return { columns, rows, notes, sql: bound.sql };
}

/** Looks up the names that need it, and runs the query. A plain name that gave rows is known, and is left alone. */
async function runWithNames(
  setting: Setting,
  report: Report,
  typed: Bound,
  given: GivenValues,
): Promise<Rows & { bound: Bound; notes: string[] }> {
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
  const run = async (bound: Bound): Promise<Rows & { bound: Bound; notes: string[] }> => ({
    ...(await allRows(await setting.engine.query(bound.sql))),
    bound,
    notes,
  });

  const first = await run(await lookUp(false));
  if (first.rows.length > 0) return first;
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

async function textsOf(engine: Engine, sql: string): Promise<string[]> {
  return (await allRows(await engine.query(sql))).rows.flatMap(([text]) =>
    typeof text === 'string' ? [text] : [],
  );
}
