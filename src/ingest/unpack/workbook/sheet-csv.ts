import { writeFile } from 'node:fs/promises';
import { DATASETS } from '../../../datasets/index.js';
import { DAY_MS, DAYS_BEFORE_1904, DAYS_BEFORE_1970 } from '../../../shared/excel-days.js';
import { instantColumns } from '../../recognise/instant-columns.js';
import { namedColumns } from '../../recognise/named-columns.js';
import type { UnpackAllowance } from '../limits.js';
import type { Cell, SheetRow } from './sheet-rows.js';

// A sheet's CSV is its identity in the lake: a change to these bytes makes a workbook that was loaded count as new.

/** Day 0 of Excel's two calendars. A cell with a time and no date is on that day. */
const EPOCHS = [0, DAYS_BEFORE_1904].map((days) => (days - DAYS_BEFORE_1970) * DAY_MS);
const HEADER_ROWS = 20;
const NEEDS_QUOTES = /[",\r\n\ufeff]|^ | $/;
const CHARACTERS_A_WRITE = 500_000;

/** How a sheet's rows are written, which any row may change. */
class Layout {
  width = 0;
  /** What was written before the last change is not as it should be. */
  isOutdated = false;
  private hasWritten = false;
  /** The time of day is written only in the columns that are for it. */
  private readonly withTimes = new Set<number>();
  private readonly writtenAsDays = new Set<number>();

  fit({ number, cells }: SheetRow): void {
    if (cells.length > this.width) {
      this.width = cells.length;
      this.isOutdated ||= this.hasWritten;
    }
    if (number <= HEADER_ROWS)
      for (const column of namedTimeColumns(cells.map(String))) this.addTimes(column);
    cells.forEach((cell, column) => {
      const time = cell !== null && typeof cell === 'object' ? timeWithoutDate(cell) : undefined;
      if (time !== undefined && time > 0 && time < DAY_MS) this.addTimes(column);
    });
  }

  lineOf(cells: Cell[]): string {
    this.hasWritten = true;
    const fields = cells.map((cell, column) => {
      if (cell === null) return '';
      if (typeof cell === 'string') return NEEDS_QUOTES.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell;
      const withTime = this.withTimes.has(column);
      if (!withTime) this.writtenAsDays.add(column);
      return dateText(cell, withTime);
    });
    return fields.join(',') + ','.repeat(this.width - Math.max(1, cells.length));
  }

  private addTimes(column: number): void {
    this.withTimes.add(column);
    this.isOutdated ||= this.writtenAsDays.has(column);
  }
}

/** Gives the file's size. The sheet is read a second time if a late row proves wider, or to have a column of times. */
export async function writeSheetCsv(
  read: () => AsyncIterable<SheetRow[]>,
  path: string,
  allowance: UnpackAllowance,
): Promise<number> {
  const layout = new Layout();
  let size = 0;
  const counted = (text: string): Buffer => {
    const bytes = Buffer.from(text);
    size += bytes.length;
    allowance.require(size);
    return bytes;
  };
  async function* chunks(isLayoutKnown: boolean): AsyncGenerator<Buffer> {
    let [text, lines] = ['', 0];
    size = 0;
    for await (const rows of read()) {
      if (!isLayoutKnown) for (const row of rows) layout.fit(row);
      if (!isLayoutKnown && layout.isOutdated) continue;
      for (const { number, cells } of rows) {
        while (lines < number) {
          lines++;
          text += (lines > 1 ? '\n' : '') + layout.lineOf(lines === number ? cells : []);
          if (text.length < CHARACTERS_A_WRITE) continue;
          yield counted(text);
          text = '';
        }
      }
    }
    yield counted(text);
  }
  await writeFile(path, chunks(false));
  if (layout.isOutdated) await writeFile(path, chunks(true));
  allowance.spend(size);
  return size;
}

function namedTimeColumns(header: string[]): number[] {
  const ofFields = DATASETS.flatMap((dataset) => {
    const named = namedColumns(dataset, header);
    return dataset.fields.flatMap(({ name, time }) => (time ? (named.get(name)?.index ?? []) : []));
  });
  return [...instantColumns(header), ...ofFields];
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
