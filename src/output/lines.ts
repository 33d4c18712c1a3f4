import { literal } from '../shared/sql.js';

/** The options with which DuckDB's COPY writes each row's values as they are, with commas between. */
export function asLines(before: string, between: string, after: string): string {
  return `format csv, header false, quote '', escape '',
    prefix ${literal(before)}, new_line ${literal(between)}, suffix ${literal(after)}`;
}
