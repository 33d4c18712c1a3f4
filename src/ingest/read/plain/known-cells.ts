import { CellReader, CONTROL_CHARACTER, NOT_ASCII, type Slot } from '../cells.js';
import type { FilePass } from '../file-pass.js';
import { type Notation, votesOnOrder } from '../notation.js';
import { plainNumber, stateOfText } from './plain-value.js';
import { NO_TEXT, type PackedText, packed } from './row-batch.js';

const BUCKETS = 1 << 15;
const MOST_CELLS = 4 * BUCKETS;
/** The months, and 0 for a row whose month is missing or a file that has none. */
const MONTHS = 13;

/** What one spelling means in one column. */
export class KnownCell {
  /** Its row needs a close look. */
  isOdd = false;
  isMissing = false;
  isUntidy = false;
  startsWithDigit = false;
  number = 0;
  text: PackedText = NO_TEXT;
  /** What was done to it, each with a comma in front. */
  mends = '';
  /** What it shows of the file's notation, if anything. */
  evidence: string | undefined;
  /** The plain rows that had it, by their month. Kept only if the pass must hear of it. */
  sightings: number[] | undefined;

  constructor(
    readonly slot: Slot,
    readonly written: string,
    /** Its bytes in the file, quotes included, as Latin-1. */
    readonly key: string,
    readonly next: KnownCell | undefined,
  ) {}
}

/** A column has few spellings, so each is mended and parsed once, and afterwards looked up by its bytes. */
export class KnownCells {
  private readonly buckets: (KnownCell | undefined)[] = new Array(BUCKETS).fill(undefined);
  private size = 0;
  private readonly toReport = new Set<KnownCell>();
  private seen: string | undefined;
  /** A cell is tried out apart from the pass, because its row may yet turn out to be no row. */
  private readonly trial = new CellReader({
    seeDate: (value) => {
      this.seen = value;
    },
    seeNumber: (value) => {
      this.seen = /[.,]/.test(value) ? value : undefined;
    },
  });

  constructor(
    private readonly pass: FilePass,
    private readonly notation: Notation,
    private readonly hasMonth: boolean,
  ) {}

  /** The cell at these bytes of the cursor. */
  find(slot: Slot, start: number, end: number): KnownCell {
    const { bytes } = this.pass.cursor;
    let hash = slot.index;
    for (let at = start; at < end; at++) hash = (Math.imul(hash, 127) + (bytes[at] as number)) | 0;
    const bucket = Math.imul(hash, 0x9e3779b1) >>> 17;
    const length = end - start;
    for (let cell = this.buckets[bucket]; cell !== undefined; cell = cell.next) {
      const { key } = cell;
      if (cell.slot !== slot || key.length !== length) continue;
      let same = 0;
      while (same < length && key.charCodeAt(same) === bytes[start + same]) same++;
      if (same === length) return cell;
    }
    return this.learn(slot, start, end, bucket);
  }

  supplied(slot: Slot): KnownCell {
    return this.tried(new KnownCell(slot, slot.supplied ?? '', '', undefined));
  }

  /** Counts a cell of a plain row. The pass hears of the first at once, so that its examples are the file's first. */
  sight(cell: KnownCell, month: number): void {
    const { sightings = [] } = cell;
    const place = cell.slot.type === 'date' ? month : 0;
    const before = sightings[place] ?? 0;
    sightings[place] = before + 1;
    if (before > 0) return;
    if (cell.slot.type === 'date' && cell.mends === '' && !votesOnOrder(cell.evidence ?? ''))
      cell.sightings = undefined;
    else this.toReport.add(cell);
    const { cells, cursor } = this.pass;
    cells.mender.startRow(cursor.line);
    cells.read(cell.slot, cell.written, this.monthAsText(place));
  }

  /** Tells the pass how often each piece of evidence came again. */
  report(): void {
    const { evidence, cursor } = this.pass;
    for (const { slot, evidence: value, sightings = [] } of this.toReport) {
      for (const [month, count] of sightings.entries()) {
        if (value === undefined || count < 2) continue;
        if (slot.type === 'date') evidence.seeDate(value, this.monthAsText(month), cursor.line, count - 1);
        else evidence.seeNumber(value, cursor.line, count - 1);
      }
      sightings.fill(0);
    }
    this.toReport.clear();
  }

  private monthAsText(month: number): string | undefined {
    return this.hasMonth ? String(month || '') : undefined;
  }

  private learn(slot: Slot, start: number, end: number, bucket: number): KnownCell {
    if (++this.size > MOST_CELLS) {
      this.report();
      this.buckets.fill(undefined);
      this.size = 1;
    }
    const { cursor } = this.pass;
    const text = cursor.text(start, end);
    const written = text[0] === '"' ? text.slice(1, -1).replaceAll('""', '"') : text;
    const key = NOT_ASCII.test(text) ? cursor.bytes.toString('latin1', start, end) : text;
    const cell = this.tried(new KnownCell(slot, written, key, this.buckets[bucket]));
    this.buckets[bucket] = cell;
    return cell;
  }

  private tried(cell: KnownCell): KnownCell {
    const { slot, written } = cell;
    const { mender } = this.trial;
    mender.startRow(0);
    this.seen = undefined;
    const text = this.trial.read(slot, written, undefined);
    cell.isOdd = mender.problem !== undefined || CONTROL_CHARACTER.test(written);
    cell.startsWithDigit = slot.supplied === undefined && /^ *-?\d/.test(written);
    cell.mends = mender.mends.map((mend) => `,${mend}`).join('');
    cell.evidence = this.seen;
    if (cell.mends !== '' || this.seen !== undefined) cell.sightings = new Array(MONTHS).fill(0);
    if (slot.type === 'varchar') {
      const state = stateOfText(slot, text);
      cell.isMissing = state === 'missing';
      cell.isUntidy = state === 'untidy';
      cell.text = packed(text);
    } else if (text === '') cell.isMissing = true;
    else {
      const number = plainNumber(slot.field, text, this.notation);
      cell.isOdd ||= number === undefined;
      cell.number = number ?? 0;
    }
    return cell;
  }
}
