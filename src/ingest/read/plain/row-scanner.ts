import { CR, LF, type LineCursor } from '../../recognise/line-cursor.js';
import { slotOf } from '../cells.js';
import type { FilePass } from '../file-pass.js';
import { fieldsInFile } from '../in-file.js';
import type { Notation } from '../notation.js';
import { isTotals } from '../records.js';
import {
  CellWriter,
  HAS_DECIMALS,
  IS_NULL,
  IS_NUMBER,
  IS_UNREPEATABLE,
  NOT_PLAIN,
  type Target,
  targetOf,
  UNTIDY_SHIFT,
} from './cell-writer.js';
import type { KnownCell } from './known-cells.js';
import { NO_TEXT, packed, RowBatch, type VectorType } from './row-batch.js';

const QUOTE = 0x22;
const MINUS = 0x2d;
const EACH_BYTE = 0x01010101;
const HIGH_BITS = 0x80808080 | 0;
/** A line with two numbers is not taken for a header. */
const FEWEST_NUMBERS = 2;

/** A remembered cell is eight words: two of its bytes, its step, its bits, and four words of the batch. */
const ENTRY_WORDS = 8;
const ENTRY_BITS = 16;

/** A cell to read or to pass over. A column that gives two fields has two steps. */
class Step {
  /** The numbers that the cell may be if it is up to four digits. An empty range if digits do not suffice. */
  readonly least: number = 1;
  readonly most: number = 0;
  readonly column: number = 0;
  readonly firstWord: number = 0;
  readonly wordsARow: number = 0;

  constructor(
    readonly target: Target | undefined,
    readonly isAgain: boolean,
    readonly isLast: boolean,
    batch: RowBatch,
  ) {
    if (!target) return;
    this.column = target.column;
    [this.firstWord, this.wordsARow] = batch.placeOf(target.column);
    if (target.takesDigits && target.type === 'integer' && !isLast)
      [this.least, this.most] = [Math.max(target.min, -9999) | 0, Math.min(target.max, 9999) | 0];
  }
}

/**
 * Turns the bytes of plain rows into typed values. A row is plain if it is one line of the right width, and each
 * cell is a value in its field's range. The scanner only ever accepts or declines: it rejects nothing.
 */
export class RowScanner {
  /** The fields in the file, then `line`, `untidy` and `mends`. */
  readonly columns: [name: string, type: VectorType][];
  readonly batch: RowBatch;
  private readonly cursor: LineCursor;
  private readonly writer: CellWriter;
  private readonly steps: Step[];
  private readonly supplied: { target: Target; cell: KnownCell }[];
  /** What short cells gave when they were last written. */
  private readonly remembered = new Int32Array(ENTRY_WORDS << ENTRY_BITS);
  private readonly delimiter: number;
  private readonly lineColumn: number;
  private readonly fewestNumbers: number;
  private readonly startsWithNumber: boolean;
  private decimals = 0;
  private rowDecimals = 0;
  private rowBits = 0;

  constructor(
    private readonly pass: FilePass,
    private readonly notation: Notation,
  ) {
    const { layout, cursor } = pass;
    const fields = fieldsInFile(layout);
    const targets = fields.map((field) => targetOf(slotOf(layout, field), fields, notation));
    this.columns = targets.map(({ slot, type }) => [slot.field.name, type]);
    this.columns.push(['line', 'double'], ['untidy', 'integer'], ['mends', 'varchar']);
    this.batch = new RowBatch(this.columns.map(([, type]) => type));
    this.cursor = cursor;
    this.lineColumn = fields.length;
    const monthColumn = fields.findIndex(({ name }) => name === 'month');
    this.writer = new CellWriter(pass, notation, this.batch, monthColumn);
    this.steps = Array.from({ length: layout.width }, (_, index) => {
      const here = targets.filter(({ slot }) => slot.index === index);
      return (here.length > 0 ? here : [undefined]).map(
        (target, place) => new Step(target, place > 0, index === layout.width - 1, this.batch),
      );
    }).flat();
    this.supplied = targets
      .filter(({ slot }) => slot.supplied !== undefined)
      .map((target) => ({ target, cell: this.writer.suppliedTo(target) }));
    this.fewestNumbers = FEWEST_NUMBERS + this.steps.filter(({ isAgain }) => isAgain).length;
    this.startsWithNumber = (this.steps[0]?.target?.type ?? 'varchar') !== 'varchar';
    this.delimiter = layout.dialect.delimiter.charCodeAt(0);
  }

  /** If the cursor's line is a plain row, adds it to the batch and moves on. */
  takeRow(): boolean {
    const { cursor, writer } = this;
    const end = this.scanLine();
    if (end === NOT_PLAIN || (!this.startsWithNumber && this.isTotals()) || !this.addSupplied()) {
      writer.dropRow();
      return false;
    }
    this.decimals += this.rowDecimals;
    this.finishRow(cursor.line, writer.keepRow());
    cursor.passLineEnd(end);
    return true;
  }

  /** A row of nulls on line 0. It stands in where a batch would be empty, which DuckDB takes for the end. */
  addPlaceholder(): void {
    for (let column = 0; column < this.lineColumn; column++) this.batch.setNull(column);
    this.finishRow(0, '');
  }

  /** Brings the pass's evidence up to date with the rows taken. */
  report(): void {
    this.writer.report();
    this.pass.evidence.seeDecimals(this.notation.decimalMark, this.decimals);
    this.decimals = 0;
  }

  private addSupplied(): boolean {
    for (const { target, cell } of this.supplied) {
      const bits = this.writer.writeKnown(target, cell);
      if (bits === NOT_PLAIN) return false;
      this.rowBits |= bits;
    }
    return true;
  }

  private finishRow(line: number, mends: string): void {
    const { batch, lineColumn } = this;
    batch.setDouble(lineColumn, line);
    batch.setInteger(lineColumn + 1, this.rowBits >> UNTIDY_SHIFT);
    batch.setText(lineColumn + 2, mends === '' ? NO_TEXT : packed(mends));
    batch.size++;
  }

  private isTotals(): boolean {
    const { bytes, position } = this.cursor;
    const end = endOfCell(bytes, position, this.delimiter);
    // The shortest is Total. All end in a letter, a colon, a space or a quote, and row numbers do not.
    const last = bytes[end - 1] as number;
    if (end - position < 5 || (last >= 0x30 && last <= 0x39)) return false;
    return isTotals(this.cursor.text(position, end).replace(/^"|"$/g, ''));
  }

  /**
   * Returns where the line ends, or NOT_PLAIN. This is most of the cost of reading a file, so it takes four bytes
   * at a time, and calls nothing for the two commonest cells: up to four digits, and a short one seen before.
   */
  private scanLine(): number {
    const { steps, batch, delimiter, remembered } = this;
    const { bytes, view } = this.cursor;
    const { words, size: row } = batch;
    const delimiters = Math.imul(delimiter, EACH_BYTE);
    let start = this.cursor.position;
    let end = start - 1;
    let numbers = 0;
    let decimals = 0;
    let rowBits = 0;
    for (let index = 0; index < steps.length; index++) {
      const step = steps[index] as Step;
      if (step.isAgain === false) start = (end + 1) | 0;
      const { target } = step;
      if (target === undefined) {
        end = endOfCell(bytes, start, delimiter);
        if (step.isLast === false && bytes[end] !== delimiter) return NOT_PLAIN;
        continue;
      }
      const word = view.getInt32(start, true);

      if (step.least <= step.most) {
        const isNegative = (word & 0xff) === MINUS;
        const first = isNegative ? (start + 1) | 0 : start;
        const digits = (isNegative ? view.getInt32(first, true) : word) ^ 0x30303030;
        const count = bytesBefore((digits | (digits + 0x76767676)) & HIGH_BITS);
        end = (first + count) | 0;
        if (count > 0 && bytes[end] === delimiter) {
          const pairs = (Math.imul(digits << (32 - 8 * count), 10 * 256 + 1) >>> 8) & 0x00ff00ff;
          const size = Math.imul(pairs, 100 * 65536 + 1) >>> 16;
          const value = isNegative ? (0 - size) | 0 : size;
          if (value < step.least || value > step.most) return NOT_PLAIN;
          words[(step.firstWord + row) | 0] = value;
          numbers++;
          continue;
        }
      }

      // The key is the cell and the byte that ends it, if they fit in two words.
      let low = word;
      let high = 0;
      let ends = step.isLast === true ? controlsIn(low) : zerosIn(low ^ delimiters);
      let keyEnd = (start + bytesBefore(ends)) | 0;
      if (ends !== 0) low &= ends ^ (ends - 1);
      else {
        high = view.getInt32(keyEnd, true);
        ends = step.isLast === true ? controlsIn(high) : zerosIn(high ^ delimiters);
        high &= ends ^ (ends - 1);
        keyEnd = (keyEnd + bytesBefore(ends)) | 0;
      }
      const hash = Math.imul(Math.imul(low, 0x9e3779b1) + high + index * 0x101, 0x85ebca6b);
      const entry = (hash >>> (32 - ENTRY_BITS)) * ENTRY_WORDS;
      const place = (step.firstWord + Math.imul(row, step.wordsARow)) | 0;
      let bits: number;
      if (
        remembered[entry] === low &&
        remembered[entry + 1] === high &&
        remembered[entry + 2] === index + 1
      ) {
        end = keyEnd;
        bits = remembered[entry + 3] as number;
        // A narrower column has the rest overwritten by its next rows.
        words[place] = remembered[entry + 4] as number;
        if (step.wordsARow > 1) {
          words[place + 1] = remembered[entry + 5] as number;
          words[place + 2] = remembered[entry + 6] as number;
          words[place + 3] = remembered[entry + 7] as number;
        }
        if ((bits & IS_NULL) !== 0) batch.setNull(step.column);
      } else {
        end = endOfCell(bytes, start, delimiter);
        if (end === NOT_PLAIN || (step.isLast === false && bytes[end] !== delimiter)) return NOT_PLAIN;
        bits = this.writer.write(target, start, end);
        if (bits === NOT_PLAIN) return NOT_PLAIN;
        if (ends !== 0 && end === keyEnd && (bits & IS_UNREPEATABLE) === 0) {
          remembered[entry] = low;
          remembered[entry + 1] = high;
          remembered[entry + 2] = index + 1;
          remembered[entry + 3] = bits;
          for (let at = 0; at < 4; at++) remembered[entry + 4 + at] = words[place + at] as number;
        }
      }
      numbers += (bits & IS_NUMBER) >> 1;
      decimals += (bits & HAS_DECIMALS) >> 2;
      rowBits |= bits;
    }
    this.rowDecimals = decimals;
    this.rowBits = rowBits;
    return numbers >= this.fewestNumbers && (bytes[end] === LF || bytes[end] === CR) ? end : NOT_PLAIN;
  }
}

/** After a cell's closing quote, or else at the first delimiter or control character. */
function endOfCell(bytes: Buffer, start: number, delimiter: number): number {
  let at = start;
  let byte = bytes[at] as number;
  if (byte !== QUOTE) {
    while (byte !== delimiter && byte > CR) byte = bytes[++at] as number;
    return at;
  }
  do {
    byte = bytes[++at] as number;
    if (byte === LF || byte === CR) return NOT_PLAIN;
  } while (byte !== QUOTE || bytes[++at] === QUOTE);
  return at;
}

/** The high bit is set in the first byte that is zero, and in none before it. */
function zerosIn(word: number): number {
  return (word - EACH_BYTE) & ~word & HIGH_BITS;
}

/** Likewise for the bytes 8 to 15, which include both line ends. */
function controlsIn(word: number): number {
  return zerosIn((word & 0xf8f8f8f8) ^ 0x08080808);
}

/** The bytes of a word before the first that has its high bit set: four if none has. */
function bytesBefore(highBits: number): number {
  return (32 - Math.clz32(~highBits & (highBits - 1))) >> 3;
}
