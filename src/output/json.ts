import { writeFile } from 'node:fs/promises';
import type { QueryResult, ResultColumn, Row } from '../engines/engine.js';
import { printable } from '../shared/text.js';
import type { Writer } from './writer.js';

/** One row as a JSON object, with whole numbers of any size exact and no raw control character. */
export function jsonObject(columns: ResultColumn[], row: Row): string {
  const members = columns.map(({ name, type }, index) => {
    const value = row[index] ?? null;
    return `${JSON.stringify(name)}:${type === 'bigint' ? String(value) : JSON.stringify(value)}`;
  });
  return printable(`{${members.join(',')}}`);
}

/** A JSON array with an item on each line, between `before` and `after`. */
export async function* jsonArray(
  batches: QueryResult['batches'],
  itemOf: (row: Row) => string,
  before = '',
  after = '',
): AsyncGenerator<string> {
  let separator = '';
  yield `${before}[`;
  for await (const rows of batches) {
    if (rows.length === 0) continue;
    yield `${separator}\n${rows.map(itemOf).join(',\n')}`;
    separator = ',';
  }
  yield `${separator && '\n'}]${after}\n`;
}

export const writeJson: Writer = ({ columns, batches }, path) =>
  writeFile(
    path,
    jsonArray(batches, (row) => jsonObject(columns, row)),
  );
