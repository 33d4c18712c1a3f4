import { wordsIn } from '../shared/sql.js';
import type { Grain } from './period.js';

/** Only types that DuckDB writes and Athena reads alike. A timestamp is in UTC, to the millisecond. */
export type ColumnType = 'varchar' | 'integer' | 'bigint' | 'double' | 'boolean' | 'date' | 'timestamp';

export interface Column {
  name: string;
  type: ColumnType;
  description: string;
}

export interface Table {
  name: string;
  description: string;
  /** The columns inside the Parquet files. */
  columns: Column[];
  /** Kept in one folder for each such period, whose path gives the table two more columns. */
  period?: Grain;
}

const PERIOD_NUMBERS: Record<Grain, string> = {
  month: 'Month, 1 to 12; 0 for a T-100 file that gives none (partition).',
  quarter: 'Quarter, 1 to 4 (partition).',
};

/** The columns that come from a file's path. */
export function partitionColumns({ period }: Pick<Table, 'period'>): Column[] {
  if (!period) return [];
  return columnsOf({ year: ['integer', 'Year (partition).'], [period]: ['integer', PERIOD_NUMBERS[period]] });
}

/** The columns that a query sees. */
export function allColumns(table: Table): Column[] {
  return [...table.columns, ...partitionColumns(table)];
}

/** The tables whose names occur in a query. It may find too many, never too few. */
export function namedIn(sql: string, tables: readonly Table[]): Table[] {
  const words = wordsIn(sql.toLowerCase());
  return tables.filter(({ name }) => words.has(name));
}

/** Declares columns compactly, as `name: [type, description]`. */
export function columnsOf(declared: Record<string, [ColumnType, string]>): Column[] {
  return Object.entries(declared).map(([name, [type, description]]) => ({ name, type, description }));
}
