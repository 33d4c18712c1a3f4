import type { Field } from '../../../datasets/dataset.js';
import type { Layout } from '../../recognise/layout.js';
import { CR, LF, type LineCursor } from '../../recognise/line-cursor.js';
import { slotOf } from '../cells.js';
import type { FilePass } from '../file-pass.js';
import { fieldsInFile } from '../in-file.js';
import type { Notation } from '../notation.js';
import { isTotals } from '../records.js';
import { IS_UNUSUAL, NOT_PLAIN } from './cell-bits.js';
import { CellWriter, type Target, targetOf } from './cell-writer.js';
import { Kernel } from './kernel.js';
import type { KnownCell } from './known-cells.js';
import { NO_TEXT, packed, type RowBatch, type VectorType } from './row-batch.js';

/** A line with two numbers is not taken for a header. */
const FEWEST_NUMBERS = 2;

/**
 * Turns the bytes of plain rows into typed values. A row is plain if it is one line of the right width, and each
 * cell is a value in its field's range. The scanner only ever accepts or declines: it rejects nothing.
 */
export class RowScanner {
  readonly fields: Field[];
  /** The fields in the file, then `line`, `oddities` and `mends`. */
  readonly columns: [name: string, type: VectorType][];
  readonly batch: RowBatch;
  private readonly cursor: LineCursor;
  private readonly writer: CellWriter;
  private readonly kernel: Kernel;
  private readonly supplied: { target: Target; cell: KnownCell }[];
  private readonly delimiter: number;
  private readonly lineColumn: number;
  private readonly fewestNumbers: number;
  private readonly startsWithNumber: boolean;
  private decimals = 0;
  private rowBits = 0;
  private rowEnd = 0;

  constructor(
    private readonly pass: FilePass,
    layout: Layout,
    private readonly notation: Notation,
  ) {
    const { cursor } = pass;
    const fields = fieldsInFile(layout);
    this.fields = fields;
    const targets = fields.map((field) => targetOf(slotOf(layout, field), fields, layout.dataset, notation));
    this.columns = targets.map(({ slot, type }) => [slot.field.name, type]);
    this.columns.push(['line', 'double'], ['oddities', 'integer'], ['mends', 'varchar']);
    this.delimiter = layout.dialect.delimiter.charCodeAt(0);
    const inCells = targets.filter(({ slot }) => slot.index >= 0).sort((a, b) => a.slot.index - b.slot.index);
    this.kernel = new Kernel(
      cursor,
      layout,
      this.columns.map(([, type]) => type),
      inCells,
      (target, start, end) => this.writer.write(target, start, end),
    );
    this.batch = this.kernel.batch;
    this.cursor = cursor;
    this.lineColumn = fields.length;
    const monthColumn = fields.findIndex(({ name }) => name === 'month');
    this.writer = new CellWriter(pass, notation, this.batch, monthColumn);
    this.supplied = targets
      .filter(({ slot }) => slot.supplied !== undefined)
      .map((target) => ({ target, cell: this.writer.suppliedTo(target) }));
    // A column that gives two fields is counted twice.
    this.fewestNumbers =
      FEWEST_NUMBERS + inCells.length - new Set(inCells.map(({ slot }) => slot.index)).size;
    this.startsWithNumber = inCells[0]?.slot.index === 0 && inCells[0].type !== 'varchar';
  }

  /** If the cursor's line is a plain row, makes it the batch's unfinished one, to be kept or dropped. */
  scanRow(): boolean {
    const { kernel } = this;
    this.rowEnd = kernel.scanLine();
    this.rowBits = kernel.tally[0] as number;
    if (this.isWholeLine() && (this.startsWithNumber || !this.isTotals()) && this.addSupplied()) return true;
    this.dropRow();
    return false;
  }

  /** Moves on to the next line, and says if the row has oddities. */
  keepRow(): boolean {
    const { cursor } = this;
    this.decimals += this.kernel.tally[2] as number;
    this.finishRow(cursor.line, this.writer.keepRow());
    cursor.passLineEnd(this.rowEnd);
    return this.rowBits >= IS_UNUSUAL;
  }

  dropRow(): void {
    this.writer.dropRow();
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

  private isWholeLine(): boolean {
    if (this.rowEnd === NOT_PLAIN || (this.kernel.tally[1] as number) < this.fewestNumbers) return false;
    const last = this.cursor.bytes[this.rowEnd];
    return last === LF || last === CR;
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
    batch.setInteger(lineColumn + 1, (this.rowBits / IS_UNUSUAL) | 0);
    batch.setText(lineColumn + 2, mends === '' ? NO_TEXT : packed(mends));
    batch.size++;
  }

  private isTotals(): boolean {
    const { bytes, position } = this.cursor;
    let end = position;
    while (end < this.rowEnd && bytes[end] !== this.delimiter) end++;
    // The shortest is Total. All end in a letter, a colon, a space or a quote, and row numbers do not.
    const last = bytes[end - 1] as number;
    if (end - position < 5 || (last >= 0x30 && last <= 0x39)) return false;
    return isTotals(this.cursor.text(position, end).replace(/^"|"$/g, ''));
  }
}
