import type { DuckDBConnection } from '@duckdb/node-api';
import { UserError } from '../shared/errors.js';

/** A SELECT can still act through a table function, as `enable_logging` does, so only those known to read are let in. */
const HARMLESS = new Set([
  ...[
    'unnest',
    'range',
    'generate_series',
    'repeat',
    'repeat_row',
    'json_each',
    'json_tree',
    'summary',
    'query_table',
  ],
  ...['histogram', 'histogram_values', 'pg_timezone_names', 'icu_calendar_names', 'sql_auto_complete'],
  ...['pragma_table_info', 'pragma_show', 'pragma_version', 'pragma_platform', 'pragma_collations'],
]);
/** DuckDB's catalog, and readers, which its own settings keep to the lake's tables. */
const HARMLESS_KINDS = /^(duckdb_\w+|read_\w+|parquet_\w+|glob)$/;
const LISTING_PRAGMA =
  /^\s*pragma\s+(show_tables(_expanded)?|table_info|show|version|database_list|functions)\b[^;]*;?\s*$/i;

export const READS_ONLY_THE_LAKE =
  "A query can read the lake's tables but no other file, and is read-only. To save a result, use --out.";

function tableFunctionsIn(node: unknown): string[] {
  if (typeof node !== 'object' || node === null) return [];
  const { type, function: call } = node as { type?: unknown; function?: { function_name?: string } };
  const own = type === 'TABLE_FUNCTION' ? [String(call?.function_name).toLowerCase()] : [];
  return [...own, ...Object.values(node).flatMap(tableFunctionsIn)];
}

/** Whether the text is nothing but queries. Throws if one calls a table function that could do more than read. */
export async function isOnlyQueries(connection: DuckDBConnection, sql: string): Promise<boolean> {
  const [[json] = []] = (
    await connection.runAndReadAll(
      'select json_serialize_sql($1::varchar, skip_null := true, skip_empty := true)',
      [sql],
    )
  ).getRows();
  const tree: { error: boolean; error_type?: string } = JSON.parse(String(json));
  // A mistake of syntax is better explained by the attempt to run it.
  if (tree.error) return tree.error_type === 'parser' || LISTING_PRAGMA.test(sql);
  const other = tableFunctionsIn(tree).find((name) => !HARMLESS.has(name) && !HARMLESS_KINDS.test(name));
  if (other !== undefined) throw new UserError(`${other}() cannot be used here. ${READS_ONLY_THE_LAKE}`);
  return true;
}
