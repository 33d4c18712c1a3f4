import { writeFile } from 'node:fs/promises';
import Papa from 'papaparse';
import type { Row } from '../engines/engine.js';
import { printable } from '../shared/text.js';
import type { Writer } from './writer.js';

/** A spreadsheet would run text that starts like this, so it gets an apostrophe in front. */
const FORMULA = /^(?!-\d+$)[=+\-@\t\r]/;

export const writeCsv: Writer = async ({ columns, batches }, path, { forExcel, terminalWidth }) => {
  function csvOf(rows: Row[]): string {
    const shown = terminalWidth
      ? rows.map((row) => row.map((v) => (typeof v === 'string' ? printable(v) : v)))
      : rows;
    return rows.length > 0 ? `${Papa.unparse(shown, { newline: '\n', escapeFormulae: FORMULA })}\n` : '';
  }
  async function* chunks(): AsyncGenerator<string> {
    yield (forExcel ? '\ufeff' : '') + csvOf([columns.map(({ name }) => name)]);
    for await (const rows of batches) yield csvOf(rows);
  }
  await writeFile(path, chunks());
};
