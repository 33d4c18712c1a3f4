import {
  type DuckDBDataChunk,
  DuckDBDateValue,
  type DuckDBResult,
  DuckDBTimestampValue,
  DuckDBTypeId,
  type DuckDBValue,
} from '@duckdb/node-api';
import type { ColumnType } from '../schema/table.js';
import type { Value } from '../shared/sql.js';
import { isoTimestamp } from '../shared/timestamp.js';
import { printed } from './athena-dialect.js';
import { type ResultColumn, type Row, wholeNumber } from './engine.js';

const RESULT_TYPES: Record<string, ColumnType> = {
  ...Object.fromEntries(
    ['TINYINT', 'SMALLINT', 'INTEGER', 'UTINYINT', 'USMALLINT'].map((id) => [id, 'integer']),
  ),
  ...Object.fromEntries(['BIGINT', 'HUGEINT', 'UINTEGER', 'UBIGINT', 'UHUGEINT'].map((id) => [id, 'bigint'])),
  ...Object.fromEntries(['FLOAT', 'DOUBLE', 'DECIMAL'].map((id) => [id, 'double'])),
  ...Object.fromEntries(['', '_S', '_MS', '_NS'].map((unit) => [`TIMESTAMP${unit}`, 'timestamp'])),
  BOOLEAN: 'boolean',
  DATE: 'date',
};

export function typed(names: string[], result: Pick<DuckDBResult, 'columnTypeId'>): ResultColumn[] {
  return names.map((name, index) => ({
    name,
    type: RESULT_TYPES[DuckDBTypeId[result.columnTypeId(index)]] ?? 'varchar',
  }));
}

/** A name that is repeated gets `:1`, `:2` and so on. */
export function withDistinctNames(columns: ResultColumn[]): ResultColumn[] {
  return columns.map((column, index) => {
    const repeats = columns.slice(0, index).filter(({ name }) => name === column.name).length;
    return repeats === 0 ? column : { ...column, name: `${column.name}:${repeats}` };
  });
}

export async function* batchesOf(
  nextChunk: () => Promise<DuckDBDataChunk | null>,
  columns: ResultColumn[],
): AsyncGenerator<Row[]> {
  for (let chunk = await nextChunk(); chunk && chunk.rowCount > 0; chunk = await nextChunk())
    yield rowsOf(chunk, columns);
}

/** A column at a time, which the driver reads faster than a row. */
function rowsOf(chunk: DuckDBDataChunk, columns: ResultColumn[]): Row[] {
  const rows = Array.from({ length: chunk.rowCount }, (): Row => columns.map(() => null));
  for (const [index, { type }] of columns.entries()) {
    const vector = chunk.getColumnVector(index);
    // The driver is slow to spell days and times, and they repeat.
    const spelled = new Map<number | bigint, Value>();
    rows.forEach((row, place) => {
      const value = vector.getItem(place);
      const key =
        value instanceof DuckDBDateValue ? value.days : value instanceof DuckDBTimestampValue && value.micros;
      const cell = (key && spelled.get(key)) || plain(value, type);
      if (key) spelled.set(key, cell);
      row[index] = cell;
    });
  }
  return rows;
}

function plain(value: DuckDBValue, type: ColumnType | undefined): Value {
  if (typeof value === 'bigint') return wholeNumber(value);
  if (typeof value !== 'object' || value === null) return value;
  if (type === 'timestamp') return isoTimestamp(value.toString());
  return type === 'double' ? Number(value.toString()) : printed(value);
}
