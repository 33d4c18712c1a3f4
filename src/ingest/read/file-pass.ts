import { setImmediate } from 'node:timers/promises';
import { counted, listOf } from '../../shared/text.js';
import type { Layout } from '../recognise/layout.js';
import type { LineCursor } from '../recognise/line-cursor.js';
import { LINES_A_BATCH } from '../recognise/text-file.js';
import { CellReader } from './cells.js';
import { isInFile, suppliedValue } from './in-file.js';
import { NotationEvidence } from './notation.js';
import { NumberedRows } from './numbered-rows.js';
import { RecordReader } from './records.js';

/** So many rows cost about as much to read as text as it does to start a scanner and its query. */
const LONG_STRETCH = 10_000;

export interface PlainLine {
  line: number;
  layout: Layout;
}

/** One pass over a file's lines: where it stands, what it has seen, and the records kept for a close look. */
export class FilePass {
  readonly evidence = new NotationEvidence();
  readonly cells = new CellReader(this.evidence);
  readonly records: RecordReader;
  readonly numbered: NumberedRows;

  constructor(
    readonly cursor: LineCursor,
    readonly layout: Layout,
    numberedPath: string,
    readonly onProgress: () => void,
  ) {
    this.records = new RecordReader(layout, cursor);
    this.numbered = new NumberedRows(layout, this.cells, numberedPath);
  }

  numberNext(): void {
    const record = this.records.next();
    if (record) this.numbered.add(record);
  }

  /** Goes on to the end of the file, or until many rows in a row have been of a layout that is wanted, which it returns. */
  async numberUntilLong(isWanted: (layout: Layout) => boolean): Promise<Layout | undefined> {
    const { inspect } = this.layout.dataset;
    let stretch = { layout: this.layout, rows: 0 };
    for (let done = 1; this.cursor.hasLine(); done++) {
      const record = this.records.next();
      if (record && inspect) {
        const { layout, fields } = record;
        record.problem ??= await inspect(
          (name) => suppliedValue(layout, name) ?? fields[layout.columns.get(name)?.index ?? -1] ?? '',
        );
      }
      if (record) this.numbered.add(record);
      if (record && record.problem === undefined) {
        if (record.layout !== stretch.layout) stretch = { layout: record.layout, rows: 0 };
        if (++stretch.rows === LONG_STRETCH && isWanted(stretch.layout)) return stretch.layout;
      }
      if (done % LINES_A_BATCH === 0) {
        this.onProgress();
        await setImmediate();
      }
    }
    return undefined;
  }

  /** Goes back for rows that passed as plain and then failed a check. */
  async numberAgain(lines: PlainLine[]): Promise<void> {
    for (const [index, { line, layout }] of lines.toSorted((a, b) => a.line - b.line).entries()) {
      this.numbered.add(this.records.plainRowAt(line, layout));
      if ((index + 1) % LINES_A_BATCH === 0) await setImmediate();
    }
  }

  notes(): string[] {
    const { titleLines, repeatedHeaders } = this.records;
    const { firstStrayLine } = this.cursor;
    return [
      titleLines > 0 && `passed over ${counted(titleLines, 'line')} above the header`,
      repeatedHeaders > 0 && `passed over ${counted(repeatedHeaders, 'repeat')} of the header`,
      this.numbered.sections.length > 1 && sectionsNote(this.numbered),
      firstStrayLine !== undefined &&
        `line ${firstStrayLine} is not UTF-8; such bytes were read as Windows-1252. If names look wrong, pass --encoding`,
    ].filter((note) => note !== false);
  }
}

function sectionsNote({ sections, fields }: NumberedRows): string {
  const more = sections.length > 2 ? `, like ${counted(sections.length - 2, 'later line')},` : '';
  const partly = fields
    .map(({ name }) => name)
    .filter((name) => !sections.every((some) => isInFile(some, name)));
  const gaps = partly.length > 0 ? `; only some rows have ${listOf(partly)}` : '';
  return `line ${sections[1]?.header?.line}${more} is another header, and the rows under it were read by its names${gaps}`;
}
