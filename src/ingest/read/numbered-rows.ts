import { createWriteStream } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import type { Field } from '../../datasets/dataset.js';
import { literal, pathPattern } from '../../shared/sql.js';
import { counted, listOf } from '../../shared/text.js';
import type { Layout } from '../recognise/layout.js';
import type { TextFile } from '../recognise/text-file.js';
import { missingSpellings, typeAsRead } from './cleaning-sql.js';
import { fieldsInFile, isInFile, labelOf, suppliedValue } from './in-file.js';
import { Mender } from './mender.js';
import { NotationEvidence } from './notation.js';
import { RecordReader, type TextRecord } from './records.js';

/** ASCII's unit and record separators stand for the delimiter and for a line break inside a field. */
const UNIT = '\x1f';
const BREAK = '\x1e';
const NEEDS_ESCAPE = /[^\t -\uffff]/;
const NOT_ASCII = /[\u0080-\uffff]/;

function escaped(text: string): string {
  return text.replaceAll('\0', '').replaceAll(UNIT, ' ').replaceAll(BREAK, ' ').replaceAll('\n', BREAK);
}

export interface NumberedRows {
  /**
   * A query with `line`, `section` (a place in `sections`), `structure_fault`, `mends`, `original` and a
   * `<field>_text` for each field in the file. Numbers, flags and dates come trimmed, and null if missing.
   */
  query: string;
  count: number;
  /** The file's layout, and that of each other header in it. */
  sections: Layout[];
  evidence: NotationEvidence;
  mender: Mender;
  notes: string[];
}

/** Where the rows under one header have a field. */
interface Slot {
  field: Field;
  label: string;
  index: number;
  supplied: string | undefined;
  type: ReturnType<typeof typeAsRead>;
  missing: Set<string>;
}

class RowWriter {
  readonly evidence = new NotationEvidence();
  readonly mender = new Mender();
  readonly sections: Layout[] = [];
  /** In the order they are written. A later header may add some, which the rows before it lack. */
  readonly fields: Field[] = [];
  longest = 0;
  hasBreaks = false;
  private slots: Slot[] = [];
  private month: Slot | undefined;
  private readonly hasOddSupplied: boolean;

  constructor(first: Layout) {
    this.hasOddSupplied = [...(first.values?.values() ?? [])].some((value) => /[^ -~]/.test(value));
    this.enter(first);
  }

  write({ line, text, layout, fields: values, problem }: TextRecord): string {
    if (problem === undefined && layout !== this.sections.at(-1)) this.enter(layout);
    const needsEscape = this.hasOddSupplied || NEEDS_ESCAPE.test(text);
    this.hasBreaks ||= needsEscape;
    const isAscii = !this.hasOddSupplied && !NOT_ASCII.test(text);
    const { mender, evidence, month } = this;
    mender.startRow(line);
    let cells = '';
    for (const { field, label, index, supplied, type, missing } of this.slots) {
      let value = mender.unwrapped(supplied ?? values[index] ?? '');
      // No-break spaces; and in codes and numbers, full-width characters and the typographic minus.
      if (!isAscii) {
        const isProse = type === 'varchar' && !field.upperCase;
        value = isProse
          ? mender.decoded(value).replaceAll('\u00a0', ' ')
          : value.normalize('NFKC').replaceAll('−', '-');
      }
      if (type === 'varchar') value = mender.text(field, label, value);
      else {
        value = value.trim();
        if (missing.has(value)) value = '';
        else if (type === 'date' || type === 'timestamp') {
          if (type === 'date') value = mender.date(value);
          evidence.seeDate(value, month?.supplied ?? values[month?.index ?? -1], line);
        } else {
          if (field.isMoney) value = value.replace(/^\$\s*(?=[\d.])|(?<=\d)\s*\$$/, '');
          evidence.seeNumber(value, line);
          if (field.time) value = mender.time(field, value);
        }
      }
      cells += UNIT + (needsEscape ? escaped(value) : value);
    }
    const fault = problem ?? mender.problem;
    const start = `${line}${UNIT}${this.sections.length - 1}${UNIT}${fault ? escaped(fault) : ''}`;
    const row = `${start}${UNIT}${mender.mends.join()}${UNIT}${needsEscape ? escaped(text) : text}${cells}\n`;
    this.longest = Math.max(this.longest, row.length);
    return row;
  }

  private enter(layout: Layout): void {
    this.sections.push(layout);
    this.fields.push(...fieldsInFile(layout).filter((field) => !this.fields.includes(field)));
    this.slots = this.fields.map((field) => ({
      field,
      label: labelOf(layout, field.name),
      index: layout.columns.get(field.name)?.index ?? -1,
      supplied: suppliedValue(layout, field.name),
      type: typeAsRead(field),
      missing: new Set(missingSpellings(field)),
    }));
    this.month = this.slots.find(({ field }) => field.name === 'month');
  }
}

/** Rewrites a file of any dialect as one that DuckDB cannot misread, each row with its line and original text. */
export async function numberRows(
  file: TextFile,
  layout: Layout,
  path: string,
  onProgress: () => void,
): Promise<NumberedRows> {
  const { dataset } = layout;
  const reader = new RecordReader(layout);
  const writer = new RowWriter(layout);
  let count = 0;

  async function* rewritten(): AsyncGenerator<string> {
    for await (const records of reader.read(file)) {
      for (const record of dataset.inspect ? records : []) {
        const { layout, fields } = record;
        record.problem ??= await dataset.inspect?.(
          (name) => suppliedValue(layout, name) ?? fields[layout.columns.get(name)?.index ?? -1] ?? '',
        );
      }
      await writer.mender.prepareFor(records.map(({ text }) => text).filter((text) => NOT_ASCII.test(text)));
      count += records.length;
      onProgress();
      yield records.map((record) => writer.write(record)).join('');
    }
  }
  await pipeline(rewritten, createWriteStream(path));

  const { sections, evidence, mender } = writer;
  const texts = ['original', ...writer.fields.map(({ name }) => `${name}_text`)];
  const longestLine = Math.max(2e6, writer.longest * 3);
  const query = `
    select line, section, structure_fault, mends,
      ${texts.map((name) => (writer.hasBreaks ? `replace(${name}, ${literal(BREAK)}, chr(10)) as ${name}` : name)).join(', ')}
    from read_csv(${pathPattern(path)}, auto_detect = false, header = false, hive_partitioning = false,
      delim = ${literal(UNIT)}, quote = '', escape = '', new_line = '\\n', null_padding = ${sections.length > 1},
      max_line_size = ${longestLine}, buffer_size = ${longestLine * 2},
      columns = {line: 'bigint', section: 'integer', structure_fault: 'varchar', mends: 'varchar',
        ${texts.map((name) => `${name}: 'varchar'`).join(', ')}})`;

  const notes = [
    reader.titleLines > 0 && `passed over ${counted(reader.titleLines, 'line')} above the header`,
    reader.repeatedHeaders > 0 && `passed over ${counted(reader.repeatedHeaders, 'repeat')} of the header`,
    sections.length > 1 && sectionsNote(sections, writer.fields),
    file.firstStrayLine !== undefined &&
      `line ${file.firstStrayLine} is not UTF-8; such bytes were read as Windows-1252. If names look wrong, pass --encoding`,
  ].filter((note) => note !== false);
  return { query, count, sections, evidence, mender, notes };
}

function sectionsNote(sections: Layout[], fields: Field[]): string {
  const more = sections.length > 2 ? `, like ${counted(sections.length - 2, 'later line')},` : '';
  const partly = fields
    .map(({ name }) => name)
    .filter((name) => !sections.every((some) => isInFile(some, name)));
  const gaps = partly.length > 0 ? `; only some rows have ${listOf(partly)}` : '';
  return `line ${sections[1]?.header?.line}${more} is another header, and the rows under it were read by its names${gaps}`;
}
