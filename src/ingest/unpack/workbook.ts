import { writeFile } from 'node:fs/promises';
import Papa from 'papaparse';
import readWorkbook from 'read-excel-file/node';
import { DATASETS } from '../../datasets/index.js';
import { instantColumns } from '../recognise/instant-columns.js';
import { namedColumns } from '../recognise/named-columns.js';

/** Day 0 of Excel's two calendars. A cell with a time and no date is on that day. */
const EPOCHS = [Date.UTC(1899, 11, 30), Date.UTC(1904, 0, 1)];
const DAY_MS = 86_400_000;
const HEADER_ROWS = 20;

/** Writes each sheet that has values as a CSV file, so that a line's number is the sheet's row number. */
export async function sheetsAsCsv(
  path: string,
  newPath: () => string,
): Promise<{ name: string; path: string }[]> {
  const written = [];
  // Numbers stay as Excel wrote them, and text untrimmed: a leading space marks a known error in airlines.dat.
  for (const { sheet, data } of await readWorkbook(path, { trim: false, parseNumber: (text) => text })) {
    if (data.length === 0) continue;
    const timeColumns = columnsWithTimes(data);
    const rows = data.map((row) =>
      row.map((cell, column) => (cell instanceof Date ? dateText(cell, timeColumns.has(column)) : cell)),
    );
    const csvPath = newPath();
    await writeFile(csvPath, Papa.unparse(rows, { newline: '\n' }));
    written.push({ name: sheet, path: csvPath });
  }
  return written;
}

/** A sheet's CSV is its identity in the lake, so the time of day is written only in the columns that are for it. */
function columnsWithTimes(rows: unknown[][]): Set<number> {
  const columns = new Set<number>();
  for (const header of rows.slice(0, HEADER_ROWS).map((row) => row.map(String))) {
    for (const column of instantColumns(header)) columns.add(column);
    for (const dataset of DATASETS) {
      const named = namedColumns(dataset, header);
      for (const { name, time } of dataset.fields) if (time) columns.add(named.get(name)?.index ?? -1);
    }
  }
  for (const row of rows) {
    for (const [column, cell] of row.entries()) {
      const time = cell instanceof Date ? timeWithoutDate(cell) : undefined;
      if (time !== undefined && time > 0 && time < DAY_MS) columns.add(column);
    }
  }
  return columns;
}

/** Milliseconds, for a time of day or a length of time up to a week. */
function timeWithoutDate(cell: Date): number | undefined {
  return EPOCHS.map((epoch) => cell.getTime() - epoch).find((time) => Math.abs(time) < 7 * DAY_MS);
}

function dateText(cell: Date, withTime: boolean): string {
  if (!withTime) return cell.toISOString().slice(0, 10);
  // A share of a day is not exact: 9:05 may come as 9:04:59.999.
  const rounded = new Date(Math.round(cell.getTime() / 1000) * 1000);
  const time = timeWithoutDate(rounded);
  if (time === undefined) return rounded.toISOString().slice(0, 19).replace('T', ' ');
  const days = Math.floor(time / DAY_MS);
  return `${days === 0 ? '' : `${days} days `}${rounded.toISOString().slice(11, 19)}`;
}
