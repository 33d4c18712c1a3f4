import { SHAPES } from '../../datasets/common.js';
import { counted } from '../../shared/text.js';
import {
  isBlank,
  joinOpenLines,
  MOST_LINES_A_RECORD,
  type Span,
  type Split,
  splitterFor,
} from '../recognise/dialect.js';
import type { Layout, SampleRow } from '../recognise/layout.js';
import type { LineCursor } from '../recognise/line-cursor.js';
import {
  headerBehindRow,
  isHeader,
  isUnknownHeader,
  mayBeHeader,
  type Section,
  sectionUnder,
} from './later-headers.js';

/** The first line by which a file tells Excel its delimiter. */
const SEPARATOR_HINT = /^"?sep=."?$/;
const TOTALS = /^\s*(grand )?totals?:?\s*$/i;

export function isTotals(firstField: string): boolean {
  return TOTALS.test(firstField);
}

export interface TextRecord {
  /** The line it starts on, counted from 1 as an editor does. */
  line: number;
  text: string;
  fields: string[];
  /** That of the header it is under. */
  layout: Layout;
  problem?: string;
}

/** Turns lines into the rows of a table. Each line ends up in a record, unless it is blank, a title or a header. */
export class RecordReader {
  titleLines = 0;
  repeatedHeaders = 0;
  hasSeenRow = false;
  private readonly splitQuoted: (line: string) => Split;
  private section: Section;

  constructor(
    private readonly layout: Layout,
    private readonly cursor: LineCursor,
  ) {
    this.splitQuoted = splitterFor(layout.dialect);
    this.section = { layout };
  }

  /** Moves the cursor past a line, or the lines of one record. */
  next(): TextRecord | undefined {
    const { text, split, lines } = this.span();
    const record = this.judge(this.cursor.line, text, split);
    this.cursor.skip(lines);
    return record;
  }

  /** Whether a row at the cursor has this layout. */
  expects(layout: Layout): boolean {
    return this.section.layout === layout && this.cursor.line > (this.layout.header?.line ?? 0);
  }

  /** A line that is known to be a whole row of this layout. */
  plainRowAt(line: number, layout: Layout): TextRecord {
    this.cursor.seek(line);
    const [text = ''] = this.cursor.peek(1);
    const fields = this.splitQuoted(text);
    if (typeof fields === 'string')
      throw new Error(`Line ${line} was taken for a plain row, but is ${fields}.`);
    return { line, text, fields, layout };
  }

  private span(): Span {
    const [first = ''] = this.cursor.peek(1);
    const split = this.split(first);
    const joined =
      split === 'open'
        ? joinOpenLines(this.cursor.peek(MOST_LINES_A_RECORD), 0, this.splitQuoted)
        : undefined;
    return joined?.split.length === this.section.layout.width ? joined : { text: first, split, lines: 1 };
  }

  private split(line: string): Split {
    if (this.layout.dataset.unquoted) {
      const fields = line.split(this.layout.dialect.delimiter);
      // A copy that went through a spreadsheet has gained real quoting.
      const isRequoted = fields.some((field) => /^ ?".*"$/.test(field));
      if (fields.length === this.section.layout.width && !isRequoted) return fields;
    }
    return this.splitQuoted(line);
  }

  private judge(line: number, text: string, split: Split): TextRecord | undefined {
    const { header, dataset } = this.layout;
    const { layout, problem } = this.section;
    const { width } = layout;
    if (line === header?.line || (typeof split !== 'string' && isBlank(split))) return undefined;
    if (line === 1 && SEPARATOR_HINT.test(text)) return undefined;
    if (header && line < header.line && !(split.length === width && hasNumber(split))) {
      this.titleLines++;
      return undefined;
    }
    if (header && text.length <= header.text.length + 1 && text.replace(/^\ufeff/, '') === header.text) {
      this.repeatedHeaders++;
      this.section = { layout: this.layout };
      return undefined;
    }
    const rejected = (why: string): TextRecord => ({ line, text, layout, fields: [], problem: why });
    if (split === 'open') return rejected('a quotation mark is opened and never closed');
    if (split === 'malformed') return rejected('a quoted field has a quotation mark that is not doubled');
    if (mayBeHeader(text) && this.takesHeader({ line, text, fields: split })) return undefined;
    const behind = split.length > width ? headerBehindRow(this.layout, width, split) : undefined;
    if (behind && this.takesHeader({ line, text, fields: behind }))
      return rejected('it is a row and the next header with no line end between them');
    if (problem) return rejected(problem);
    if (split.length !== width && !(dataset.keyOnlyRows && isBlank(split.slice(1)))) {
      return rejected(`it has ${counted(split.length, 'field')} where the other rows have ${width}`);
    }
    if (!header && !this.hasSeenRow && isBlank(split.slice(1))) return rejected('it is a title, not a row');
    if (isTotals(split[0] ?? '')) return rejected('it is a row of totals');
    this.hasSeenRow = true;
    return { line, text, layout, fields: split };
  }

  /** If the line is a header, the rows that follow are read by it. */
  private takesHeader(row: SampleRow): boolean {
    const { line, fields } = row;
    if (line < (this.layout.header?.line ?? 0)) return false;
    const isUnknown = this.hasSeenRow && isUnknownHeader(this.section.layout, fields);
    if (!isUnknown && !isHeader(this.layout, fields)) return false;
    const rows = this.cursor
      .peek(1 + MOST_LINES_A_RECORD)
      .slice(1)
      .flatMap((text) => {
        const split = this.splitQuoted(text);
        return typeof split === 'string' || isBlank(split) ? [] : [{ line, text, fields: split }];
      });
    const section = sectionUnder(this.layout, row, rows);
    // Right under the header, a line of units such as "year, month, minutes" starts no new table.
    if (section.problem && !this.hasSeenRow) return false;
    this.section = section;
    return true;
  }
}

function hasNumber(split: Split): boolean {
  return typeof split !== 'string' && split.some((field) => SHAPES.number.test(field));
}
