import { writeFile } from 'node:fs/promises';
import Papa from 'papaparse';
import type { CopiedColumn, ResultColumn, Row } from '../engines/engine.js';
import { OWN } from '../engines/value-text.js';
import { printable } from '../shared/text.js';
import { asLines } from './lines.js';
import type { QuickWriter, WriteOptions, Writer } from './writer.js';

/** A spreadsheet would run text that starts like this, so it gets an apostrophe in front. */
const FORMULA = /^(?!-\d+$)[=+\-@\t\r]/;

function csvOf(rows: Row[], { terminalWidth }: WriteOptions): string {
  const shown = terminalWidth
    ? rows.map((row) => row.map((v) => (typeof v === 'string' ? printable(v) : v)))
    : rows;
  return rows.length > 0 ? `${Papa.unparse(shown, { newline: '\n', escapeFormulae: FORMULA })}\n` : '';
}

function headerOf(columns: ResultColumn[], options: WriteOptions): string {
  return (options.forExcel ? '\ufeff' : '') + csvOf([columns.map(({ name }) => name)], options);
}

export const writeCsv: Writer = async ({ columns, batches }, path, options) => {
  async function* chunks(): AsyncGenerator<string> {
    yield headerOf(columns, options);
    for await (const rows of batches) yield csvOf(rows, options);
  }
  await writeFile(path, chunks());
};

/** `FORMULA` for DuckDB, which has no look-ahead. */
const FORMULA_IN_SQL = String.raw`^([=+@\t\r]|-$|-\d*\D)`;
/** Papa Parse also puts these in quotes. */
const QUOTED_IN_SQL = String.raw`[",\r\n\x{feff}]|^ | $`;

function csvField({ type, value, text }: CopiedColumn): string {
  const matches = (pattern: string): string => `${OWN}.regexp_matches(${text}, '${pattern}')`;
  if (type === 'integer' || type === 'bigint' || type === 'boolean') return value;
  if (type === 'double') return text;
  if (type !== 'varchar') return `case when ${value} = '-infinity' then '"''-infinity"' else ${text} end`;
  return `case when ${matches(`${FORMULA_IN_SQL}|${QUOTED_IN_SQL}`)}
    then case when ${matches(FORMULA_IN_SQL)} then '"''' else '"' end || ${OWN}.replace(${text}, '"', '""') || '"'
    else ${text} end`;
}

export const copyCsv: QuickWriter = async ({ columns, copy }, path, options) =>
  options.terminalWidth
    ? undefined
    : copy(columns.map(csvField), asLines(headerOf(columns, options), '\n', '\n'), path);
