import type { ColumnType } from '../schema/table.js';
import type { Value } from '../shared/sql.js';

export interface ResultColumn {
  name: string;
  /** Decimals count as `double`. Times of day, timestamps with a zone, lists and other types come as `varchar`. */
  type: ColumnType;
}

/**
 * Dates are `YYYY-MM-DD` and timestamps `2008-03-08T14:15:00Z`.
 * A whole number too large for a JavaScript number is a string of its digits.
 */
export type Row = Value[];

/** A column as SQL, for the select list of a `Copier`. */
export interface CopiedColumn extends ResultColumn {
  value: string;
  /** The value as `String` spells it in a `Row`, or null. */
  text: string;
}

/** Has DuckDB write a result to a file itself, which is ten times as fast as reading its rows. */
export interface Copier {
  columns: CopiedColumn[];
  /** Takes the options of DuckDB's COPY, and gives the number of rows; undefined if they have to be read after all. */
  copy(selectList: string[], options: string, path: string): Promise<number | undefined>;
}

export interface QueryResult {
  columns: ResultColumn[];
  batches: AsyncIterable<Row[]> | Iterable<Row[]>;
  /** Where it is known before the rows are read. */
  rowCount?: number;
  /** The same rows as a Parquet file, where the engine has one. It lasts as long as the engine. */
  parquet?: { path: string; rows: number };
  /** It gives all the rows, whatever was read from `batches`. */
  copier?: Copier;
}

export interface Rows {
  columns: ResultColumn[];
  rows: Row[];
}

export const READ_ONLY =
  'Only one SELECT query can be run: the lake is read-only here. Use `ingest` and `remove` to change it.';

export interface QueryOptions {
  /** It sorts, joins or gives millions of rows. Locally it then has a fixed amount of memory, and uses the disk. */
  isLarge?: boolean;
  /** Queries whose rows, one after another, are those of a large one. An engine that is short of memory runs them instead. */
  parts?: string[];
  /** No more than this many rows will be read, so the engine may leave the rest out. */
  mostRows?: number;
  /** It may wait to run, and so to fail, until its rows are read or copied. */
  isLazy?: boolean;
}

/** Runs read-only SQL in Athena's dialect over the lake's tables. */
export interface Engine {
  query(sql: string, options?: QueryOptions): Promise<QueryResult>;
  /** The total so far, where the engine bills by it. */
  readonly bytesScanned?: number;
}

export async function allRows({ columns, batches }: QueryResult): Promise<Rows> {
  const all: Row[][] = [];
  for await (const batch of batches) all.push(batch);
  return { columns, rows: all.flat() };
}

/** All the rows, or undefined as soon as there prove to be more than `most`. */
export async function rowsUpTo({ batches }: QueryResult, most: number): Promise<Row[] | undefined> {
  const all: Row[][] = [];
  let count = 0;
  for await (const batch of batches) {
    count += batch.length;
    if (count > most) return undefined;
    all.push(batch);
  }
  return all.flat();
}

export function asResult({ columns, rows }: Rows): QueryResult {
  return { columns, batches: [rows] };
}

export function asObjects({ columns, rows }: Rows): Record<string, Value>[] {
  return rows.map((row) => Object.fromEntries(columns.map(({ name }, index) => [name, row[index] ?? null])));
}

export function wholeNumber(digits: string | bigint): number | string {
  return Number.isSafeInteger(Number(digits)) ? Number(digits) : String(digits);
}

/**
 * Only the lake's `_utc` columns are known to be in UTC. A query that has none gets its timestamps as text,
 * as Athena prints them, since they may be any clock's.
 */
export function withZonelessAsText(columns: ResultColumn[], sql: string): ResultColumn[] {
  const readsUtc = [sql, ...columns.map(({ name }) => name)].some((text) => /_utc\b/i.test(text));
  return columns.map((column) =>
    column.type === 'timestamp' && !readsUtc ? { ...column, type: 'varchar' } : column,
  );
}
