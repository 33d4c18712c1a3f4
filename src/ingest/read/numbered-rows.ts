import { appendFileSync } from 'node:fs';
import type { Field } from '../../datasets/dataset.js';
import { literal, pathPattern } from '../../shared/sql.js';
import type { Layout } from '../recognise/layout.js';
import { type CellReader, CONTROL_CHARACTER, NOT_ASCII, type Slot, slotOf } from './cells.js';
import { fieldsInFile } from './in-file.js';
import type { TextRecord } from './records.js';

/** ASCII's unit and record separators stand for the delimiter and for a line break inside a field. */
const UNIT = '\x1f';
const BREAK = '\x1e';
const WRITE_AT_LENGTH = 1 << 18;

function escaped(text: string): string {
  return text.replaceAll('\0', '').replaceAll(UNIT, ' ').replaceAll(BREAK, ' ').replaceAll('\n', BREAK);
}

/** Records of any dialect, written as a file that DuckDB cannot misread, each with its line and original text. */
export class NumberedRows {
  count = 0;
  /** The file's layout, and that of each other header in it. */
  readonly sections: Layout[] = [];
  /** In the order they are written. A later header may add some, which the rows before it lack. */
  readonly fields: Field[] = [];
  private unwritten = '';
  private longest = 0;
  private hasBreaks = false;
  private slots: Slot[] = [];
  private month: Slot | undefined;
  private readonly hasOddSupplied: boolean;

  constructor(
    first: Layout,
    private readonly cells: CellReader,
    readonly path: string,
  ) {
    this.hasOddSupplied = [...(first.values?.values() ?? [])].some((value) => /[^ -~]/.test(value));
    this.enter(first);
  }

  add({ line, text, layout, fields: values, problem }: TextRecord): void {
    if (problem === undefined && layout !== this.sections.at(-1)) this.enter(layout);
    const needsEscape = this.hasOddSupplied || CONTROL_CHARACTER.test(text);
    this.hasBreaks ||= needsEscape;
    const isAscii = !this.hasOddSupplied && !NOT_ASCII.test(text);
    const { mender } = this.cells;
    const month = this.month?.supplied ?? values[this.month?.index ?? -1];
    mender.startRow(line);
    let cells = '';
    for (const slot of this.slots) {
      const value = this.cells.read(slot, slot.supplied ?? values[slot.index] ?? '', month, isAscii);
      cells += UNIT + (needsEscape ? escaped(value) : value);
    }
    const fault = problem ?? mender.problem;
    const start = `${line}${UNIT}${this.sections.length - 1}${UNIT}${fault ? escaped(fault) : ''}`;
    const row = `${start}${UNIT}${mender.mends.join()}${UNIT}${needsEscape ? escaped(text) : text}${cells}\n`;
    this.longest = Math.max(this.longest, row.length);
    this.count++;
    this.unwritten += row;
    if (this.unwritten.length > WRITE_AT_LENGTH) this.write();
  }

  /**
   * A query with `line`, `section` (a place in `sections`), `structure_fault`, `mends`, `original` and a
   * `<field>_text` for each field in the file. Numbers, flags and dates come trimmed, and null if missing.
   */
  finish(): string {
    this.write();
    const texts = ['original', ...this.fields.map(({ name }) => `${name}_text`)];
    const longestLine = Math.max(2e6, this.longest * 3);
    return `
      select line, section, structure_fault, mends,
        ${texts.map((name) => (this.hasBreaks ? `replace(${name}, ${literal(BREAK)}, chr(10)) as ${name}` : name)).join(', ')}
      from read_csv(${pathPattern(this.path)}, auto_detect = false, header = false, hive_partitioning = false,
        delim = ${literal(UNIT)}, quote = '', escape = '', new_line = '\\n', null_padding = ${this.sections.length > 1},
        max_line_size = ${longestLine}, buffer_size = ${longestLine * 2},
        columns = {line: 'bigint', section: 'integer', structure_fault: 'varchar', mends: 'varchar',
          ${texts.map((name) => `${name}: 'varchar'`).join(', ')}})`;
  }

  private write(): void {
    appendFileSync(this.path, this.unwritten);
    this.unwritten = '';
  }

  private enter(layout: Layout): void {
    this.sections.push(layout);
    this.fields.push(...fieldsInFile(layout).filter((field) => !this.fields.includes(field)));
    this.slots = this.fields.map((field) => slotOf(layout, field));
    this.month = this.slots.find(({ field }) => field.name === 'month');
  }
}
