import type { Field } from '../../datasets/dataset.js';
import type { Mend } from '../../datasets/mends.js';
import { DAY_MS, DAYS_BEFORE_1970 } from '../../shared/excel-days.js';
import { hhmmIn, isShareOfDay, minutesIn } from './clock-text.js';
import { isSpreadsheetError, mendedCode } from './damaged-codes.js';
import { decodedAgain } from './encoded-twice.js';

const SERIAL_DATE = /^(\d{5})([.,]\d+)?$/;
/** pandas makes floats of yyyymmdd when some are missing. */
const DATE_AS_FLOAT = /^(\d{8})[.,]0+$/;
const PLAIN_NUMBER = /^-?\d+(\.0+)?$/;
/** How people keep Excel from dropping zeros. */
const AS_FORMULA = /^="(.*)"$/;

/** Undoes, value by value, what spreadsheets and R did to a file, and writes times as its publisher does. */
export class Mender {
  /** What was done to the current row. */
  mends: Mend[] = [];
  /** Why the current row must be rejected. */
  problem: string | undefined;
  /** The first value that needed each mend. */
  readonly examples = new Map<Mend, string>();
  /** The clock fields in which times are shares of a day, so that 1 is midnight and not 00:01. */
  readonly inShares = new Set<string>();
  line = 0;

  startRow(line: number): void {
    this.line = line;
    if (this.mends.length > 0) this.mends = [];
    this.problem = undefined;
  }

  unwrapped(value: string): string {
    return value[0] === '=' ? value.replace(AS_FORMULA, '$1') : value;
  }

  /** Text that is not ASCII. */
  decoded(value: string): string {
    const mended = decodedAgain(value);
    if (mended !== value) this.record('encoded-twice', value);
    if (mended.includes('\ufffd')) this.record('lost-letters', value);
    return mended;
  }

  text(field: Field, label: string, value: string): string {
    if (value[0] === '#' && isSpreadsheetError(value))
      return this.lost('spreadsheet-error', field, label, value);
    if (!field.upperCase) return value;
    const code = value.trim();
    if (field.missing?.includes(code)) return value;
    const mended = mendedCode(field, code);
    if (mended === undefined) return this.lost('lost-code', field, label, code);
    if (mended === code) return value;
    this.record('number-notation', code);
    return mended;
  }

  date(value: string): string {
    const serial = SERIAL_DATE.exec(value)?.[1];
    if (serial === undefined) return value.replace(DATE_AS_FLOAT, '$1');
    this.record('serial-date', value);
    return new Date((Number(serial) - DAYS_BEFORE_1970) * DAY_MS).toISOString().slice(0, 10);
  }

  time({ name, time }: Field, value: string): string {
    if (value === '' || PLAIN_NUMBER.test(value)) return value;
    const number = time === 'clock' ? hhmmIn(value) : minutesIn(value);
    if (number === undefined || !Number.isInteger(number)) return value;
    if (isShareOfDay(value)) this.inShares.add(name);
    // With its zeros, 00:01 is not taken for the share 1.
    return time === 'clock' ? String(number).padStart(4, '0') : String(number);
  }

  private lost(mend: Mend, { required }: Field, label: string, value: string): string {
    if (required) this.problem ??= `${label} "${value}" is what a spreadsheet left of the true value`;
    else this.record(mend, value);
    return '';
  }

  private record(mend: Mend, value: string): void {
    if (!this.mends.includes(mend)) this.mends.push(mend);
    if (!this.examples.has(mend)) this.examples.set(mend, `"${value.slice(0, 60)}" on line ${this.line}`);
  }
}
