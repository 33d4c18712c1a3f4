import { DAY_MS, DAYS_BEFORE_1904, DAYS_BEFORE_1970 } from '../../../shared/excel-days.js';
import { RichText, unescaped } from './texts.js';
import { stepsThrough, type XmlReader } from './xml.js';

/** Numbers stay as Excel wrote them, and text untrimmed: a leading space marks a known error in airlines.dat. */
export type Cell = string | Date | null;

/** A row that has a value. Its cells end with the last that does. */
export interface SheetRow {
  number: number;
  cells: Cell[];
}

/** What the cells of all a workbook's sheets refer to. */
export interface CellContext {
  texts: string[];
  isDateStyle: boolean[];
  startsIn1904: boolean;
}

/** Excel's limit. */
const MOST_COLUMNS = 16_384;

/** A whole cell as most programs write most cells. */
const PLAIN_CELL =
  /<c r="([A-Z]+)(\d+)"(?: s="(\d+)")?(?: t="(\w+)")?(?:><v>([^<&]*)<\/v><\/c>| ?\/>|><is><t(?: xml:space="preserve")?>([^<&]*)<\/t><\/is><\/c>)/y;

function columnOf(letters: string): number {
  let column = 0;
  for (let at = 0; at < letters.length; at++) column = column * 26 + letters.charCodeAt(at) - 64;
  return column;
}

/** Undefined for a value that its type cannot have. */
function cellOf(type: string, style: number, value: string, context: CellContext): Cell | undefined {
  if (value === '' || type === 'e') return null;
  if (type === 's') {
    const text = context.texts[Number(value)];
    return text === '' ? null : text;
  }
  if (type === 'str' || type === 'inlineStr') return unescaped(value);
  if (type === 'b') return ['false', 'true'][Number(value)];
  if (type === 'd') return validDate(new Date(value));
  const isDate = context.isDateStyle[style];
  if (type !== 'n' || (isDate === undefined && style !== 0)) return undefined;
  if (!isDate) return value;
  const days = Number(value) + (context.startsIn1904 ? DAYS_BEFORE_1904 : 0);
  return validDate(new Date(Math.floor((days - DAYS_BEFORE_1970) * DAY_MS)));
}

function validDate(date: Date): Date | undefined {
  return Number.isNaN(date.getTime()) ? undefined : date;
}

class SheetReader implements XmlReader {
  readonly rows: SheetRow[] = [];
  private lastRow = 0;
  private lastColumn = 0;
  /** The row being read. Its number is 0 until it or one of its cells gives one. */
  private row: SheetRow | undefined;
  private isInData = false;
  /** The attributes of the cell being read. */
  private cell: Record<string, string | undefined> | undefined;
  private isInValue = false;
  private value = '';
  private readonly inline = new RichText();

  constructor(private readonly context: CellContext) {}

  shortcut(xml: string, start: number): number {
    const { row } = this;
    if (!row || this.cell) return start;
    for (let at = start; ; at = PLAIN_CELL.lastIndex) {
      PLAIN_CELL.lastIndex = at;
      const found = PLAIN_CELL.exec(xml);
      if (!found) return at;
      const type = found[4] ?? 'n';
      row.number ||= Number(found[2]);
      this.add(row, found[1] ?? '', type, found[3], found[type === 'inlineStr' ? 6 : 5] ?? '');
    }
  }

  open(name: string, attributes: Record<string, string | undefined>): void {
    if (name === 'sheetData') this.isInData = true;
    else if (name === 'row' && this.isInData) this.row = { number: Number(attributes.r ?? 0), cells: [] };
    else if (name === 'c' && this.row) this.cell = attributes;
    else if (name === 'v' && this.cell) this.isInValue = true;
    else if (this.cell) this.inline.tag(name, true);
  }

  text(text: string): void {
    if (this.isInValue) this.value += text;
    else this.inline.text(text);
  }

  close(name: string): void {
    const { row, cell } = this;
    if (name === 'sheetData') this.isInData = false;
    else if (name === 'row' && row) this.endRow(row);
    else if (name === 'c' && row && cell) this.endCell(row, cell);
    else if (name === 'v') this.isInValue = false;
    else this.inline.tag(name, false);
  }

  private endCell(row: SheetRow, { r = '', t, s }: Record<string, string | undefined>): void {
    const [, letters = '', number] = /^([A-Z]+)(\d+)$/.exec(r) ?? [];
    if (r !== '' && letters === '') throw new Error(`a cell has the address "${r.slice(0, 20)}"`);
    row.number ||= Number(number ?? 0);
    const inline = this.inline.take();
    this.add(row, letters, t || 'n', s, t === 'inlineStr' ? inline : this.value);
    this.cell = undefined;
    this.value = '';
  }

  /** A cell without an address comes after the one before. */
  private add(row: SheetRow, letters: string, type: string, style: string | undefined, value: string): void {
    const column = letters === '' ? this.lastColumn + 1 : columnOf(letters);
    const cell = cellOf(type, style === undefined ? 0 : Number(style), value, this.context);
    if (cell === undefined || column <= this.lastColumn || column > MOST_COLUMNS) {
      const fault = cell === undefined ? 'cannot be read' : 'is out of place';
      throw new Error(`the cell in row ${row.number || this.lastRow + 1}, column ${column} ${fault}`);
    }
    this.lastColumn = column;
    if (cell === null) return;
    while (row.cells.length < column - 1) row.cells.push(null);
    row.cells.push(cell);
  }

  private endRow(row: SheetRow): void {
    row.number ||= this.lastRow + 1;
    if (row.number <= this.lastRow || !Number.isInteger(row.number))
      throw new Error(`row ${row.number} follows row ${this.lastRow}`);
    if (row.cells.length > 0) this.rows.push(row);
    this.lastRow = row.number;
    this.lastColumn = 0;
    this.row = undefined;
  }
}

/** A sheet's rows, some at a time. */
export async function* rowsOfSheet(
  bytes: AsyncIterable<Buffer>,
  context: CellContext,
): AsyncGenerator<SheetRow[]> {
  const reader = new SheetReader(context);
  for await (const _ of stepsThrough(bytes, reader)) yield reader.rows.splice(0);
}
