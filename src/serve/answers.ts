import type { QueryResult, Row, Rows } from '../engines/engine.js';
import type { Snapshot } from '../engines/snapshot.js';
import { contentNotes } from '../pipeline/status-notes.js';
import type { Report } from '../reports/report.js';
import { type OpenReport, openReport } from '../reports/run-report.js';
import { UsageError } from '../shared/errors.js';
import { remembering } from './remembering.js';
import type { Visit } from './visit.js';

export const PAGE_ROWS = 200;
/** A large result is read this many rows at a time, so that most pages need no query. */
const STRETCH_ROWS = 25 * PAGE_ROWS;
/** Functions whose value is not settled by the lake. */
const VOLATILE = /\b(rand(om)?|uuid\w*|now|today|current_\w+|localtime\w*|shuffle|(table)?sample)\b/i;

/** Parameters as typed. */
export type Given = Record<string, string>;

/** A result, or of a large one the stretch that holds a page. */
export interface Answer extends Rows {
  /** The number of rows before these. */
  skipped: number;
  /** Undefined if there are more rows, and they were not counted. */
  total?: number;
  notes: string[];
  sql: string;
}

function startOfStretch(page: number): number {
  return Math.floor(((page - 1) * PAGE_ROWS) / STRETCH_ROWS) * STRETCH_ROWS;
}

async function stretchOf(
  { columns, batches, rowCount }: QueryResult,
  skipped: number,
  length: number,
): Promise<Omit<Answer, 'notes' | 'sql'>> {
  const kept: Row[][] = [];
  let read = 0;
  for await (const batch of batches) {
    kept.push(batch.slice(Math.max(0, skipped - read), skipped + length - read));
    read += batch.length;
    if (read > skipped + length) return { columns, rows: kept.flat(), skipped, total: rowCount };
  }
  return { columns, rows: kept.flat(), skipped, total: read };
}

export function isWhole({ rows, total }: Answer): boolean {
  return rows.length === total;
}

function isVolatile(sql: string): boolean {
  return VOLATILE.test(sql.replace(/'[^']*'|--.*/g, ''));
}

/** As `openReport`, with no query that has been answered before. */
export function openRemembered(
  visit: Visit,
  snapshot: Snapshot,
  warnings: string[],
  report: Report,
  given: Given,
): Promise<OpenReport> {
  return openReport(
    isVolatile(report.sql) ? snapshot : remembering(visit, snapshot, warnings),
    report,
    given,
  );
}

export function askReport(visit: Visit, report: Report, given: Given, page = 1): Promise<Answer> {
  // The rows of any other report are all in memory by the time that the first is.
  const [skipped, length] = report.large ? [startOfStretch(page), STRETCH_ROWS] : [0, Infinity];
  const lookedUp = report.parameters.map(({ type }) => type.vocabulary?.noun);
  const question = [report.sql, lookedUp, report.notes, report.needs, Object.entries(given).sort(), skipped];
  return visit.kept(
    question,
    async (snapshot, warnings) => {
      const result = await openRemembered(visit, snapshot, warnings, report, given);
      const stretch = await stretchOf(result, skipped, length);
      return { ...stretch, notes: [...warnings, ...result.notes], sql: result.sql };
    },
    page === 1 && isVolatile(report.sql),
  );
}

export function requireQuery(sql: string): string {
  if (sql.trim() === '') throw new UsageError('The query is empty.');
  return sql;
}

export function askSql(visit: Visit, sql: string, page: number): Promise<Answer> {
  const skipped = startOfStretch(page);
  return visit.kept(
    [sql, skipped],
    async ({ engine, manifest }, warnings) => {
      const result = await engine.query(sql, { mostRows: skipped + STRETCH_ROWS + 1 });
      // The count would be of the rows left after the cut.
      const stretch = await stretchOf({ ...result, rowCount: undefined }, skipped, STRETCH_ROWS);
      const whyEmpty = stretch.total === 0 ? ['The query returned no rows.'] : [];
      return { ...stretch, notes: [...warnings, ...contentNotes(manifest), ...whyEmpty], sql };
    },
    page === 1 && isVolatile(sql),
  );
}
