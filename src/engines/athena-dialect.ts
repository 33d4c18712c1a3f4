import { type DuckDBConnection, DuckDBDateValue, DuckDBTimestampMillisecondsValue } from '@duckdb/node-api';
import { EARTH_RADIUS_KM } from '../shared/earth.js';
import { identifier } from '../shared/sql.js';
import { keptNames } from './dialect/column-names.js';
import { macrosFor } from './dialect/query-macros.js';
import { rewritesOf } from './dialect/rewrites.js';
import { edited, levelsOf, piecesOf } from './dialect/syntax.js';

export { inUsersWords } from './dialect/messages.js';

/** Vincenty's form on a sphere, which is exact at any distance. */
export const GREAT_CIRCLE_MACRO = `
  create macro great_circle_distance(lat1, lon1, lat2, lon2) as ${EARTH_RADIUS_KM}e0 * atan2(
    sqrt(
      pow(cos(radians(lat2)) * sin(radians(lon1) - radians(lon2)), 2) +
      pow(cos(radians(lat1)) * sin(radians(lat2)) - sin(radians(lat1)) * cos(radians(lat2)) * cos(radians(lon1) - radians(lon2)), 2)
    ),
    sin(radians(lat1)) * sin(radians(lat2)) + cos(radians(lat1)) * cos(radians(lat2)) * cos(radians(lon1) - radians(lon2))
  )`;

/** What must be set before the configuration is locked. docs/sql.md lists what still differs from Athena. */
export const ATHENA_DIALECT = [
  'set global integer_division = true',
  `set global default_null_order = 'nulls_last'`,
  `set global TimeZone = 'UTC'`,
  GREAT_CIRCLE_MACRO,
].join(';\n');

/**
 * Readies a connection for one query in Athena's dialect, and returns the text that DuckDB is to run.
 * Most functions become macros of their own name on that connection, which leaves the text as it was written.
 */
export async function inDuckDbDialect(connection: DuckDBConnection, sql: string): Promise<string> {
  const levels = levelsOf(piecesOf(sql));
  const edits = rewritesOf(levels);
  const rewritten = edited(sql, [...(await keptNames(connection, sql, levels, edits)), ...edits]);
  const macros = macrosFor(rewritten).map(
    ({ name, forms }) => `create or replace temp macro ${identifier(name)}${forms}`,
  );
  // An error in a macro has its place in this text, which DuckDB would point at in the query if it were that long.
  if (macros.length > 0) await connection.run(' '.repeat(Buffer.byteLength(rewritten)) + macros.join(';\n'));
  return rewritten;
}

/** A value that is no number, as text. A timestamp to the millisecond has three decimals, as on Athena. */
export function printed(value: object): string {
  if (value instanceof DuckDBDateValue && !value.isFinite) return value.days < 0 ? '-infinity' : 'infinity';
  if (!(value instanceof DuckDBTimestampMillisecondsValue)) return value.toString();
  return value
    .toString()
    .replace(/(?<=:\d\d:\d\d)(?:\.(\d+))?$/, (_, digits = '') => `.${digits.padEnd(3, '0')}`);
}
