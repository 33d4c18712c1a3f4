import type { Dataset, Field } from '../../../datasets/dataset.js';
import type { LineCursor } from '../../recognise/line-cursor.js';
import type { Slot } from '../cells.js';
import { boundsOf } from '../cleaning-sql.js';
import type { FilePass } from '../file-pass.js';
import type { Notation } from '../notation.js';
import { HAS_DECIMALS, IS_NULL, IS_NUMBER, IS_UNREPEATABLE, IS_UNUSUAL, NOT_PLAIN } from './cell-bits.js';
import { type KnownCell, KnownCells } from './known-cells.js';
import type { RowBatch, VectorType } from './row-batch.js';

const QUOTE = 0x22;
const MINUS = 0x2d;
const ZERO = 0x30;
const NINE = 0x39;
/** Such a number is exact in a double. */
const MOST_DIGITS = 15;

/** One field, and where it goes in a batch. */
export interface Target {
  slot: Slot;
  column: number;
  type: VectorType;
  /** Digits mean just what they say here. */
  takesDigits: boolean;
  min: number;
  max: number;
  /** The values that are `Usual`. */
  usual: { min: number; max: number; lastTwoDigits: number };
  untidyBit: number;
}

/** The bit in a row's `oddities` that says its text in this field must be tidied and checked. The lowest is for numbers. */
export function untidyBit(fields: Field[], field: Field): number {
  return 2 << fields.filter(({ type }) => type === 'varchar').indexOf(field);
}

export function targetOf(slot: Slot, fields: Field[], { usual }: Dataset, notation: Notation): Target {
  const { field } = slot;
  const [min, max] = boundsOf(field);
  const bounds = usual?.bounds[field.name];
  return {
    slot,
    column: fields.indexOf(field),
    type: field.type === 'integer' || field.type === 'boolean' ? 'integer' : (slot.type as VectorType),
    takesDigits: slot.type === 'double' && !field.missing && !notation.inShares.includes(field.name),
    min,
    max,
    usual: {
      min: Math.max(min, bounds?.[0] ?? min),
      max: Math.min(max, bounds?.[1] ?? max),
      lastTwoDigits: bounds && field.time === 'clock' ? 59 : 100,
    },
    untidyBit: untidyBit(fields, field),
  };
}

function bitIfUnusual({ usual }: Target, value: number): number {
  return value < usual.min || value > usual.max || value % 100 > usual.lastTwoDigits ? IS_UNUSUAL : 0;
}

/** Puts cells of any spelling in the batch's unfinished row. */
export class CellWriter {
  private readonly cursor: LineCursor;
  private readonly known: KnownCells;
  private readonly decimalMark: number;
  private readonly sighted: KnownCell[] = [];
  private sightedCount = 0;

  constructor(
    pass: FilePass,
    notation: Notation,
    private readonly batch: RowBatch,
    private readonly monthColumn: number,
  ) {
    this.cursor = pass.cursor;
    this.known = new KnownCells(pass, notation, monthColumn >= 0);
    this.decimalMark = (notation.decimalMark === 'point' ? '.' : ',').charCodeAt(0);
  }

  /** Writes the cell at these bytes of the cursor. */
  write(target: Target, start: number, end: number): number {
    const bits = target.takesDigits ? this.writeDigits(target, start, end) : NOT_PLAIN;
    return bits === NOT_PLAIN ? this.writeKnown(target, this.known.find(target.slot, start, end)) : bits;
  }

  suppliedTo({ slot }: Target): KnownCell {
    return this.known.supplied(slot);
  }

  writeKnown(target: Target, cell: KnownCell): number {
    const { column, type, untidyBit } = target;
    const { batch } = this;
    if (cell.isOdd) return NOT_PLAIN;
    if (cell.isMissing) batch.setNull(column);
    else if (type === 'varchar') batch.setText(column, cell.text);
    else if (type === 'double') batch.setDouble(column, cell.number);
    else batch.setInteger(column, cell.number);
    if (cell.sightings !== undefined) this.sighted[this.sightedCount++] = cell;
    return (
      (cell.isMissing ? IS_NULL : target.slot.type === 'double' ? bitIfUnusual(target, cell.number) : 0) |
      (cell.startsWithDigit ? IS_NUMBER : 0) |
      (cell.sightings !== undefined || cell.text.long !== undefined ? IS_UNREPEATABLE : 0) |
      (cell.isUntidy ? untidyBit * IS_UNUSUAL : 0)
    );
  }

  /** Counts the evidence in the row's cells, and returns its mends. */
  keepRow(): string {
    if (this.sightedCount === 0) return '';
    const month = this.monthColumn < 0 ? 0 : (this.batch.integerAt(this.monthColumn) ?? 0);
    let mends = '';
    for (let index = 0; index < this.sightedCount; index++) {
      const cell = this.sighted[index] as KnownCell;
      this.known.sight(cell, month);
      mends += cell.mends;
    }
    this.sightedCount = 0;
    return mends;
  }

  dropRow(): void {
    this.sightedCount = 0;
    this.batch.dropRow();
  }

  report(): void {
    this.known.report();
  }

  /** Ids and fares have too many spellings to remember. */
  private writeDigits(target: Target, start: number, end: number): number {
    const { bytes } = this.cursor;
    const quotes = bytes[start] === QUOTE ? 1 : 0;
    const isNegative = bytes[start + quotes] === MINUS;
    const first = start + quotes + (isNegative ? 1 : 0);
    const last = end - quotes;
    if (last <= first || last - first > MOST_DIGITS) return NOT_PLAIN;
    let value = 0;
    let scale = 1;
    for (let at = first; at < last; at++) {
      const byte = bytes[at] as number;
      // Three decimals may be a thousand.
      const mayBeMark = scale === 1 && at > first && at < last - 1 && at >= last - 3;
      if (byte >= ZERO && byte <= NINE) value = value * 10 + (byte - ZERO);
      else if (byte === this.decimalMark && mayBeMark) scale = at === last - 2 ? 10 : 100;
      else return NOT_PLAIN;
    }
    value = (isNegative ? -value : value) / scale;
    if (value < target.min || value > target.max) return NOT_PLAIN;
    if (Math.floor(value) !== value && target.slot.field.type !== 'double') return NOT_PLAIN;
    if (target.type === 'double') this.batch.setDouble(target.column, value);
    else this.batch.setInteger(target.column, value);
    return IS_NUMBER | (scale === 1 ? 0 : HAS_DECIMALS) | bitIfUnusual(target, value);
  }
}
