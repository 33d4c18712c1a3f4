import writeWorkbook, { type Cell } from 'write-excel-file/node';
import { type ResultColumn, type Row, rowsUpTo } from '../engines/engine.js';
import { UserError } from '../shared/errors.js';
import type { Value } from '../shared/sql.js';
import { counted, withCommas } from '../shared/text.js';
import { fixedDecimals } from './table.js';
import type { Writer } from './writer.js';

/** Excel's limits. */
const MOST_ROWS = 1_048_575;
const LONGEST_TEXT = 32_767;

const TOO_MANY_ROWS = `A sheet holds ${withCommas(MOST_ROWS)} rows and this result has more. Use CSV or Parquet.`;

function isTooLong(value: Value): boolean {
  return typeof value === 'string' && value.length > LONGEST_TEXT;
}

function cellOf(value: Value, { type }: ResultColumn, decimals: number | undefined): Cell {
  if (value === null || isTooLong(value)) return null;
  if (typeof value === 'boolean') return { type: Boolean, value };
  if (typeof value === 'number' && Number.isFinite(value))
    return { type: Number, value, ...(decimals ? { format: '#,##0.00' } : {}) };
  if (type === 'date' && /^\d{4}-\d\d-\d\d$/.test(String(value)))
    return { type: Date, value: new Date(value), format: 'yyyy-mm-dd' };
  // Excel has no dates before 1900.
  if (type === 'timestamp' && /^(19|[2-9]\d)\d\d-.*Z$/.test(String(value)))
    return { type: Date, value: new Date(value), format: 'yyyy-mm-dd hh:mm:ss' };
  // A string cell is never evaluated, whatever it starts with.
  return { type: String, value: String(value) };
}

export const writeXlsx: Writer = async (result, path, { sheetBy, note }) => {
  const { columns, parquet } = result;
  const sheetColumn = columns.findIndex(({ name }) => name === sheetBy);
  const most = sheetColumn < 0 ? MOST_ROWS : Infinity;
  const rows = (parquet?.rows ?? 0) > most ? undefined : await rowsUpTo(result, most);
  if (!rows) throw new UserError(TOO_MANY_ROWS);
  const rowsBySheet = new Map<string, Row[]>(rows.length === 0 ? [['Result', []]] : []);
  for (const row of rows) {
    const sheet =
      sheetColumn < 0
        ? 'Result'
        : String(row[sheetColumn])
            .replace(/[\\/?*:[\]]/g, '-')
            .slice(0, 31);
    const sheetRows = rowsBySheet.get(sheet) ?? [];
    rowsBySheet.set(sheet, sheetRows);
    if (sheetRows.push(row) > MOST_ROWS) throw new UserError(TOO_MANY_ROWS);
  }
  const valuesByColumn = columns.map((_, index) => rows.map((row) => row[index] ?? null));
  const decimals = columns.map((column, index) => fixedDecimals(column, valuesByColumn[index] ?? []));
  const widths = columns.map(({ name }, index) => {
    const longest = (valuesByColumn[index] ?? []).reduce<number>(
      (most, value) => Math.max(most, String(value).length),
      name.length,
    );
    return { width: Math.min(50, longest + 3) };
  });
  const sheets = [...rowsBySheet].map(([sheet, sheetRows]) => ({
    sheet,
    columns: widths,
    stickyRowsCount: 1,
    data: [
      columns.map(({ name }): Cell => ({ type: String, value: name, fontWeight: 'bold' })),
      ...sheetRows.map((row) =>
        columns.map((column, index) => cellOf(row[index] ?? null, column, decimals[index])),
      ),
    ],
  }));
  await writeWorkbook(sheets).toFile(path);
  const leftEmpty = valuesByColumn.flat().filter(isTooLong).length;
  if (leftEmpty > 0)
    note?.(`${counted(leftEmpty, 'cell')} left empty: the text is longer than Excel allows. CSV has it.`);
};
