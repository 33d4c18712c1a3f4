import type { DuckDBConnection } from '@duckdb/node-api';
import { EARTH_RADIUS_KM } from '../shared/earth.js';

/** Vincenty's form on a sphere, which is exact at any distance. */
export const GREAT_CIRCLE_MACRO = `
  create macro great_circle_distance(lat1, lon1, lat2, lon2) as ${EARTH_RADIUS_KM}e0 * atan2(
    sqrt(
      pow(cos(radians(lat2)) * sin(radians(lon1) - radians(lon2)), 2) +
      pow(cos(radians(lat1)) * sin(radians(lat2)) - sin(radians(lat1)) * cos(radians(lat2)) * cos(radians(lon1) - radians(lon2)), 2)
    ),
    sin(radians(lat1)) * sin(radians(lat2)) + cos(radians(lat1)) * cos(radians(lat2)) * cos(radians(lon1) - radians(lon2))
  )`;

/** Makes DuckDB answer as Athena does. All that differs between the engines and that reports rely on is here. */
export const ATHENA_DIALECT = [
  'set global integer_division = true',
  `set global default_null_order = 'nulls_last'`,
  GREAT_CIRCLE_MACRO,
  'create macro regexp_like(text, pattern) as regexp_matches(text, pattern)',
  'create macro array_join(items, separator) as array_to_string(items, separator)',
  'create macro cardinality(items) as len(items)',
  'create macro element_at(items, place) as list_extract(items, place)',
  // Athena's %i, %s and %M are DuckDB's %M, %S and %B.
  `create macro date_format(moment, pattern) as
    strftime(moment, replace(replace(replace(pattern, '%M', '%B'), '%i', '%M'), '%s', '%S'))`,
  'create macro day_of_week(moment) as isodow(moment)',
].join(';\n');

/** The text that DuckDB runs for a query in Athena's dialect. */
export async function inDuckDbDialect(_connection: DuckDBConnection, sql: string): Promise<string> {
  return sql;
}
