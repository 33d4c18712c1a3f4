import { writeFile } from 'node:fs/promises';
import type { CopiedColumn, QueryResult, ResultColumn, Row } from '../engines/engine.js';
import { joinedText, OWN } from '../engines/value-text.js';
import { literal } from '../shared/sql.js';
import { printable } from '../shared/text.js';
import { asLines } from './lines.js';
import type { QuickWriter, Writer } from './writer.js';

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

/** What `JSON.stringify` or `printable` escapes, as the inside of a class in DuckDB's regular expressions. */
const ESCAPED = String.raw`"\\\p{Cc}\x{202a}-\x{202e}\x{2066}-\x{2069}`;

function escapedText(text: string): string {
  const short = [...'"\\\b\f\n\r\t'].map(
    (character) => `when ${literal(character)} then ${literal(JSON.stringify(character).slice(1, -1))}`,
  );
  const needsEscape = (part: string): string => `${OWN}.regexp_matches(${part}, '[${ESCAPED}]')`;
  const escaped = `case part ${short.join(' ')} else '\\u' || ${OWN}.printf('%04x', ${OWN}.unicode(part)) end`;
  const parts = `${OWN}.list_transform(${OWN}.regexp_extract_all(${text}, '[${ESCAPED}]|[^${ESCAPED}]+'),
    lambda part: case when ${needsEscape('part')} then ${escaped} else part end)`;
  return `case when ${needsEscape(text)} then ${joinedText(parts, '')} else ${text} end`;
}

function jsonValue({ type, value, text }: CopiedColumn): string {
  if (type === 'double') return `case when ${OWN}.isfinite(${value}) then ${text} else 'null' end`;
  if (type === 'integer' || type === 'bigint' || type === 'boolean') return `coalesce(${text}, 'null')`;
  return `coalesce('"' || ${type === 'varchar' ? escapedText(text) : text} || '"', 'null')`;
}

export const copyJson: QuickWriter = ({ columns, copy }, path) => {
  const members = columns.map(
    (column, index) =>
      `${literal(`${index === 0 ? '{' : ','}${printable(JSON.stringify(column.name))}:`)}, ${jsonValue(column)}`,
  );
  return copy([`${OWN}.concat(${members.join(', ')}, '}')`], asLines('[\n', ',\n', '\n]\n'), path);
};
