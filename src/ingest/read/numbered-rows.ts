import { createWriteStream } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import { literal, pathPattern } from '../../shared/sql.js';
import { counted } from '../../shared/text.js';
import type { Layout } from '../recognise/layout.js';
import type { TextFile } from '../recognise/text-file.js';
import { missingSpellings, typeAsRead } from './cleaning-sql.js';
import { fieldsInFile, suppliedValue } from './in-file.js';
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
   * A query with `line`, `structure_fault`, `original` and a `<field>_text` for each field in the file.
   * Numbers, flags and dates come trimmed, and null if missing.
   */
  query: string;
  count: number;
  evidence: NotationEvidence;
  notes: string[];
}

/** Rewrites a file of any dialect as one that DuckDB cannot misread, each row with its line and original text. */
export async function numberRows(
  file: TextFile,
  layout: Layout,
  path: string,
  onProgress: () => void,
): Promise<NumberedRows> {
  const { dataset, columns } = layout;
  const fields = fieldsInFile(layout).map((field) => ({
    name: field.name,
    index: columns.get(field.name)?.index ?? 0,
    supplied: suppliedValue(layout, field.name),
    type: typeAsRead(field),
    missing: new Set(missingSpellings(field)),
    isProse: field.type === 'varchar' && !field.upperCase,
  }));
  const monthIndex = columns.get('month')?.index ?? -1;
  const suppliedMonth = suppliedValue(layout, 'month');
  const hasOddSupplied = fields.some(({ supplied = '' }) => /[^ -~]/.test(supplied));
  const evidence = new NotationEvidence();
  const reader = new RecordReader(layout);
  let count = 0;
  let longest = 0;
  let hasBreaks = false;

  function rewrite({ line, text, fields: values, problem = '' }: TextRecord): string {
    const needsEscape = hasOddSupplied || NEEDS_ESCAPE.test(text);
    hasBreaks ||= needsEscape;
    const isAscii = !hasOddSupplied && !NOT_ASCII.test(text);
    let row = `${line}${UNIT}${problem}${UNIT}${needsEscape ? escaped(text) : text}`;
    for (const { index, supplied, type, missing, isProse } of fields) {
      let value = supplied ?? values[index] ?? '';
      // No-break spaces; and in codes and numbers, full-width characters and the typographic minus.
      if (!isAscii)
        value = isProse ? value.replaceAll('\u00a0', ' ') : value.normalize('NFKC').replaceAll('−', '-');
      if (type !== 'varchar') {
        value = value.trim();
        if (missing.has(value)) value = '';
      }
      if (type === 'double') evidence.seeNumber(value, line);
      else if (type === 'date') evidence.seeDate(value, suppliedMonth ?? values[monthIndex], line);
      row += UNIT + (needsEscape ? escaped(value) : value);
    }
    longest = Math.max(longest, row.length);
    return `${row}\n`;
  }

  async function* rewritten(): AsyncGenerator<string> {
    for await (const records of reader.read(file)) {
      for (const record of dataset.inspect ? records : []) {
        record.problem ??= await dataset.inspect?.(
          (name) => suppliedValue(layout, name) ?? record.fields[columns.get(name)?.index ?? -1] ?? '',
        );
      }
      count += records.length;
      onProgress();
      yield records.map(rewrite).join('');
    }
  }
  await pipeline(rewritten, createWriteStream(path));

  const texts = ['original', ...fields.map(({ name }) => `${name}_text`)];
  const longestLine = Math.max(2e6, longest * 3);
  const query = `
    select line, structure_fault,
      ${texts.map((name) => (hasBreaks ? `replace(${name}, ${literal(BREAK)}, chr(10)) as ${name}` : name)).join(', ')}
    from read_csv(${pathPattern(path)}, auto_detect = false, header = false, hive_partitioning = false,
      delim = ${literal(UNIT)}, quote = '', escape = '', new_line = '\\n',
      max_line_size = ${longestLine}, buffer_size = ${longestLine * 2},
      columns = {line: 'bigint', structure_fault: 'varchar', ${texts.map((name) => `${name}: 'varchar'`).join(', ')}})`;

  const notes = [
    reader.titleLines > 0 && `passed over ${counted(reader.titleLines, 'line')} above the header`,
    reader.repeatedHeaders > 0 && `passed over ${counted(reader.repeatedHeaders, 'repeat')} of the header`,
    file.firstStrayLine !== undefined &&
      `line ${file.firstStrayLine} is not UTF-8; such bytes were read as Windows-1252. If names look wrong, pass --encoding`,
  ].filter((note) => note !== false);
  return { query, count, evidence, notes };
}
