export type Value = string | number | boolean | null;

/** The one way a value gets into SQL text. DuckDB and Athena both escape a quote by doubling it. */
export function literal(value: Value): string {
  return typeof value === 'string' ? `'${value.replaceAll("'", "''")}'` : String(value);
}

export function literals(values: readonly Value[]): string {
  return values.map(literal).join(', ');
}

export function identifier(name: string): string {
  return `"${name.replaceAll('"', '""')}"`;
}

/** A path for DuckDB's readers, which would take `[`, `*` and `?` in a folder's name as a pattern. */
export function pathPattern(path: string): string {
  return literal(path.replace(/[[*?]/g, '[$&]'));
}

/** Every word of some SQL, and so at least every table and column that it names. */
export function wordsIn(sql: string): Set<string> {
  return new Set(sql.match(/\w+/g));
}
