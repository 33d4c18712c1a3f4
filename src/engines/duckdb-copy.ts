import type { DuckDBPreparedStatement, DuckDBType } from '@duckdb/node-api';
import { is, piecesOf } from './dialect/syntax.js';
import type { CopiedColumn, ResultColumn } from './engine.js';
import { asDouble, isoText, valueText } from './value-text.js';

export interface CopySource {
  from: string;
  columns: CopiedColumn[];
}

function copiedColumn(column: ResultColumn, value: string, type: DuckDBType): CopiedColumn | undefined {
  const text = column.type === 'timestamp' ? isoText(value, type) : valueText(value, type);
  if (text === undefined) return undefined;
  if (column.type === 'varchar') return { ...column, text, value: text };
  // Adding 0 takes the sign from a negative zero, as JavaScript's text does.
  return { ...column, text, value: column.type === 'double' ? `(${asDouble(value, type)} + 0)` : value };
}

/**
 * A query as the `from` of a COPY, and its columns there. Undefined if one has a type that SQL cannot spell.
 * The query must have been parsed on its own as one SELECT, so that nothing in it can reach past the brackets.
 */
export function copySource(
  query: string,
  columns: ResultColumn[],
  types: Pick<DuckDBPreparedStatement, 'columnType'>,
): CopySource | undefined {
  const nameOf = (index: number): string => `column_${index}`;
  const copied = columns.flatMap(
    (column, index) => copiedColumn(column, nameOf(index), types.columnType(index)) ?? [],
  );
  const last = piecesOf(query).findLast((piece) => !is(piece, ';'));
  if (copied.length < columns.length || !last) return undefined;
  const names = columns.map((_, index) => nameOf(index)).join(', ');
  // It starts on the first line, where an error's line number expects it.
  return { from: `from (${query.slice(0, last.end)}\n) as result(${names})`, columns: copied };
}
