import type { ReadOptions } from '../../datasets/read-options.js';
import { Refusal } from '../../shared/errors.js';
import { areSwapped, type SeenDate } from './swapped-dates.js';

/** How one file writes numbers and dates. */
export interface Notation extends Required<Pick<ReadOptions, 'dateOrder' | 'decimalMark'>> {
  /** The first twelve days of each month have their day and month swapped. */
  hasSwappedDates: boolean;
  /** The clock fields in which times are shares of a day, so that 1 is midnight and not 00:01. */
  inShares: string[];
}

interface Sighting {
  line: number;
  value: string;
}

/** One mark before exactly three digits: a thousand, or a decimal? */
const EITHER_MARK = /^[-+]?[1-9]\d{0,2}[.,]\d{3}$/;
const POINT_DECIMAL = /^[-+]?[\d, ]*\.\d+(e[-+]?\d+)?$|^[-+]?\d+(,\d{3}){2,}$/i;
const COMMA_DECIMAL = /^[-+]?[\d. ]*,\d+(e[-+]?\d+)?$|^[-+]?\d+(\.\d{3}){2,}$/i;
const DAY_AND_MONTH = /^(\d\d?)([-/.])(\d\d?)\2\d\d/;
const TIME_OF_DAY = /[ T]\d\d?:.*$/;
/** More than any file has, unless its dates are nonsense. */
const MOST_DATES = 100_000;
const FAR_MORE = 20;

/** Otherwise the date's first line is all that the evidence needs of it. */
export function votesOnOrder(date: string): boolean {
  return DAY_AND_MONTH.test(date);
}

/** Collects evidence from every row, so that a file's notation is settled by its content or not at all. */
export class NotationEvidence {
  private readonly votes = { point: 0, comma: 0, mdy: 0, dmy: 0 };
  private unclearNumber: Sighting | undefined;
  private unclearDate: Sighting | undefined;
  /** The first line of each date that has no month beside it. */
  private readonly dates = new Map<string, number>();
  private lastDate = '';

  seeNumber(value: string, line: number, times = 1): void {
    if (!value.includes('.') && !value.includes(',')) return;
    if (EITHER_MARK.test(value)) this.unclearNumber ??= { line, value };
    else if (POINT_DECIMAL.test(value)) this.votes.point += times;
    else if (COMMA_DECIMAL.test(value)) this.votes.comma += times;
  }

  /** Numbers with one or two decimals. */
  seeDecimals(mark: Notation['decimalMark'], times: number): void {
    this.votes[mark] += times;
  }

  /** `month` is the row's own month column, if it has one. */
  seeDate(value: string, month: string | undefined, line: number, times = 1): void {
    if (month === undefined && value !== this.lastDate && this.dates.size < MOST_DATES) {
      this.lastDate = value;
      const day = value.replace(TIME_OF_DAY, '');
      if (!this.dates.has(day)) this.dates.set(day, line);
    }
    const parts = DAY_AND_MONTH.exec(value);
    if (!parts) return;
    const [first, second, stated] = [Number(parts[1]), Number(parts[3]), Number(month)];
    if (first === second) return;
    if (second > 12 || first === stated || /[AP]M\s*$/.test(value)) this.votes.mdy += times;
    else if (first > 12 || second === stated) this.votes.dmy += times;
    else this.unclearDate ??= { line, value };
  }

  /** The likeliest notation so far. It leaves a guess only for one with far more votes. */
  leaning(options: ReadOptions, inShares: string[], guess?: Notation): Notation {
    const kept = <Way extends keyof typeof this.votes>(ways: [Way, Way], guessed = ways[0]): Way =>
      ways.find((way) => this.votes[way] > FAR_MORE * (this.votes[guessed] + 1)) ?? guessed;
    return {
      decimalMark: options.decimalMark ?? kept(['point', 'comma'], guess?.decimalMark),
      dateOrder: options.dateOrder ?? kept(['mdy', 'dmy'], guess?.dateOrder),
      hasSwappedDates: false,
      inShares: [...new Set([...inShares, ...(guess?.inShares ?? [])])].sort(),
    };
  }

  /** `datesMatter` is false for look-ups, whose dates no report uses and whose publishers put the month first. */
  settle(
    options: ReadOptions,
    delimiter: string,
    datesMatter: boolean,
    notes: string[],
  ): Omit<Notation, 'inShares'> {
    const decimalMark = options.decimalMark ?? this.decimalMark(delimiter);
    const dateOrder = options.dateOrder ?? this.dateOrder(delimiter, datesMatter, notes);
    const hasSwappedDates = datesMatter && this.hasSwappedDates(dateOrder, options.dateOrder !== undefined);
    return { decimalMark, dateOrder, hasSwappedDates };
  }

  private hasSwappedDates(order: Notation['dateOrder'], isOrderGiven: boolean): boolean {
    const seen = [...this.dates].flatMap(([value, line]) => {
      const date = dateIn(value, order);
      return date ? [{ ...date, value, line }] : [];
    });
    const verdict = areSwapped(seen);
    if (verdict !== 'perhaps' || isOrderGiven) return verdict === 'yes';
    const [early, late] = [
      seen.find(({ day, month }) => day <= 12 && day !== month),
      seen.find(({ day }) => day > 12),
    ];
    throw new Refusal(
      `its dates up to the 12th are written like "${early?.value}" (line ${early?.line}) and later ones like ` +
        `"${late?.value}" (line ${late?.line}), as a spreadsheet leaves them when it has swapped day and month. ` +
        'Load the file as it was downloaded. Only if you know that every date is right as it stands, ' +
        `pass --date-order ${order}.`,
    );
  }

  private decimalMark(delimiter: string): Notation['decimalMark'] {
    const { point, comma } = this.votes;
    if (point === comma && this.unclearNumber && delimiter !== ',') {
      const { line, value } = this.unclearNumber;
      throw new Refusal(
        `line ${line} has "${value}", and nothing in the file shows whether that is a decimal or a thousand. ` +
          'Pass --decimal-mark point or --decimal-mark comma.',
      );
    }
    return comma > point ? 'comma' : 'point';
  }

  private dateOrder(delimiter: string, datesMatter: boolean, notes: string[]): Notation['dateOrder'] {
    const { mdy, dmy } = this.votes;
    if (!datesMatter) return dmy > mdy ? 'dmy' : 'mdy';
    const askForOrder = (cause: string): Refusal =>
      new Refusal(`${cause}. Pass --date-order mdy (month first) or --date-order dmy (day first).`);
    if (this.unclearDate && Math.min(mdy, dmy) > Math.max(mdy, dmy) / 20) {
      const { line, value } = this.unclearDate;
      throw askForOrder(
        `its dates come both day first and month first, so "${value}" on line ${line} could be either`,
      );
    }
    if (mdy + dmy > 0 || !this.unclearDate) return dmy > mdy ? 'dmy' : 'mdy';
    const { line, value } = this.unclearDate;
    const isAsBtsWrites = delimiter === ',' && /^[1-9]\d?\/[1-9]\d?\//.test(value);
    if (!isAsBtsWrites)
      throw askForOrder(`line ${line} has the date "${value}", and no row shows which part is the month`);
    notes.push(
      `dates such as ${value} were read month first, as BTS writes them; if not, pass --date-order dmy`,
    );
    return 'mdy';
  }
}

/** As DuckDB reads a year of two digits. */
export function withCentury(year: number): number {
  return year < 100 ? year + (year < 69 ? 2000 : 1900) : year;
}

/** A lax reading, which does not check that the month has such a day. */
export function dateIn(text: string, order: Notation['dateOrder']): SeenDate | undefined {
  const isText = DAY_AND_MONTH.test(text);
  const [first = 0, second = 0, third = 0] = text
    .replace(/^(\d{4})(\d\d)(\d\d)$/, '$1-$2-$3')
    .split(/[-/.]/)
    .map(Number);
  if (isText) {
    const [month, day] = order === 'mdy' ? [first, second] : [second, first];
    return month <= 12 ? { year: withCentury(third), month, day, isText } : undefined;
  }
  if (first > 999 && second <= 12 && third > 0) return { year: first, month: second, day: third, isText };
  const inWords = new Date(/[a-z]{3}/i.test(text) ? `${text} UTC` : Number.NaN);
  if (Number.isNaN(inWords.getTime())) return undefined;
  return {
    year: inWords.getUTCFullYear(),
    month: inWords.getUTCMonth() + 1,
    day: inWords.getUTCDate(),
    isText,
  };
}
