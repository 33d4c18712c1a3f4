import { createReadStream } from 'node:fs';
import { appendFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { QueryResult, ResultColumn, Row } from '../../engines/engine.js';
import { groupedBy } from '../../shared/collections.js';
import { inBatches } from '../../shared/concurrency.js';
import { UserError } from '../../shared/errors.js';
import type { Value } from '../../shared/sql.js';
import { withCommas } from '../../shared/text.js';
import { hasTwoDecimalsAtMost } from '../decimals.js';
import { MOST_SHEET_ROWS } from '../writer.js';

/** Excel's limits. */
const LONGEST_TEXT = 32_767;
const LONGEST_NAME = 31;

const WIDEST = 50;
const MARGIN = 3;
const ROWS_A_LINE = 250;
const ONLY_SHEET = 'Result';
const TOO_MANY_ROWS = `A sheet holds ${withCommas(MOST_SHEET_ROWS)} rows and this result has more. Use CSV or Parquet.`;

export interface SheetColumn extends ResultColumn {
  width: number;
  hasTwoDecimals: boolean;
}

export interface Sheets {
  columns: SheetColumn[];
  sheets: { name: string; batches: AsyncIterable<Row[]> | Row[][] }[];
  /** The number of texts that are too long for a cell. */
  leftEmpty: number;
}

function sheetName(value: Value | undefined): string {
  return (String(value) || '-').replace(/[\\/?*:[\]]/g, '-').slice(0, LONGEST_NAME);
}

async function* batchesIn(path: string): AsyncGenerator<Row[]> {
  // `readline` would read a thousand of these long lines ahead.
  let rest = '';
  for await (const text of createReadStream(path, 'utf8')) {
    const lines = (rest + text).split('\n');
    rest = lines.pop() ?? '';
    for (const line of lines) yield JSON.parse(line);
  }
}

/** A sheet starts with its columns' widths, which take all rows to know. So the rows wait in `scratch`, a file for each sheet. */
export async function intoSheets(
  { columns: given, batches, rowCount = 0 }: QueryResult,
  sheetBy: string | undefined,
  scratch: string,
): Promise<Sheets> {
  const sheetColumn = given.findIndex(({ name }) => name === sheetBy);
  if (sheetColumn < 0 && rowCount > MOST_SHEET_ROWS) throw new UserError(TOO_MANY_ROWS);
  const columns = given.map((column) => ({
    ...column,
    width: column.name.length,
    hasTwoDecimals: column.type === 'double',
  }));
  let leftEmpty = 0;
  const cellsOf = (row: Row): Row =>
    columns.map((column, index) => {
      const value = row[index] ?? null;
      const text = String(value);
      if (text.length > column.width) column.width = text.length;
      column.hasTwoDecimals &&= hasTwoDecimalsAtMost(value);
      if (text.length <= LONGEST_TEXT)
        return typeof value === 'number' && !Number.isFinite(value) ? text : value;
      leftEmpty++;
      return null;
    });

  const files = new Map<string, { path: string; rows: number }>();
  for await (const batch of batches) {
    const bySheet =
      sheetColumn < 0
        ? [[ONLY_SHEET, batch] as const]
        : groupedBy(batch, (row) => sheetName(row[sheetColumn]));
    for (const [name, rows] of bySheet) {
      const file = files.get(name) ?? { path: join(scratch, String(files.size)), rows: 0 };
      files.set(name, file);
      file.rows += rows.length;
      if (file.rows > MOST_SHEET_ROWS) throw new UserError(TOO_MANY_ROWS);
      const lines = inBatches(rows, ROWS_A_LINE).map((some) => `${JSON.stringify(some.map(cellsOf))}\n`);
      await appendFile(file.path, lines.join(''));
    }
  }
  const sheets = [...files].map(([name, { path }]) => ({ name, batches: batchesIn(path) }));
  return {
    columns: columns.map((column) => ({ ...column, width: Math.min(WIDEST, column.width + MARGIN) })),
    sheets: sheets.length > 0 ? sheets : [{ name: ONLY_SHEET, batches: [] }],
    leftEmpty,
  };
}
