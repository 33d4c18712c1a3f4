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

/** Quicker than DuckDB's `count_if`, whose counts have 128 bits. */
export function countOf(condition: string): string {
  return `count(nullif(${condition}, false))`;
}

export type Replacement = [column: string, sql: string];

/** What follows `*` in a DuckDB `select` to give some columns other values. With none, it is empty. */
export function replacing(replaced: Replacement[]): string {
  const values = replaced.map(([name, sql]) => `${sql} as ${identifier(name)}`);
  return values.length > 0 ? ` replace (${values.join(', ')})` : '';
}

/** A path for DuckDB's readers, which would take `[`, `*` and `?` in a folder's name as a pattern. */
export function pathPattern(path: string): string {
  return literal(path.replace(/[[*?]/g, '[$&]'));
}

/** Every word of some SQL, and so at least every table and column that it names. */
export function wordsIn(sql: string): Set<string> {
  return new Set(sql.match(/\w+/g));
}
