import type { ReadOptions } from '../../datasets/read-options.js';
import { Refusal } from '../../shared/errors.js';

/** How one file writes numbers and dates. */
export type Notation = Required<Pick<ReadOptions, 'dateOrder' | 'decimalMark'>>;

interface Sighting {
  line: number;
  value: string;
}

/** One mark before exactly three digits: a thousand, or a decimal? */
const EITHER_MARK = /^[-+]?[1-9]\d{0,2}[.,]\d{3}$/;
const POINT_DECIMAL = /^[-+]?[\d, ]*\.\d+(e[-+]?\d+)?$|^[-+]?\d+(,\d{3}){2,}$/i;
const COMMA_DECIMAL = /^[-+]?[\d. ]*,\d+(e[-+]?\d+)?$|^[-+]?\d+(\.\d{3}){2,}$/i;
const DAY_AND_MONTH = /^(\d\d?)([-/.])(\d\d?)\2\d\d/;

/** Collects evidence from every row, so that a file's notation is settled by its content or not at all. */
export class NotationEvidence {
  private readonly votes = { point: 0, comma: 0, mdy: 0, dmy: 0 };
  private unclearNumber: Sighting | undefined;
  private unclearDate: Sighting | undefined;

  seeNumber(value: string, line: number): void {
    if (!value.includes('.') && !value.includes(',')) return;
    if (EITHER_MARK.test(value)) this.unclearNumber ??= { line, value };
    else if (POINT_DECIMAL.test(value)) this.votes.point++;
    else if (COMMA_DECIMAL.test(value)) this.votes.comma++;
  }

  /** `month` is the row's own month column, if it has one. */
  seeDate(value: string, month: string | undefined, line: number): void {
    const parts = DAY_AND_MONTH.exec(value);
    if (!parts) return;
    const [first, second, stated] = [Number(parts[1]), Number(parts[3]), Number(month)];
    if (first === second) return;
    if (second > 12 || first === stated || /[AP]M\s*$/.test(value)) this.votes.mdy++;
    else if (first > 12 || second === stated) this.votes.dmy++;
    else this.unclearDate ??= { line, value };
  }

  /** `datesMatter` is false for look-ups, whose dates no report uses and whose publishers put the month first. */
  settle(options: ReadOptions, delimiter: string, datesMatter: boolean, notes: string[]): Notation {
    return {
      decimalMark: options.decimalMark ?? this.decimalMark(delimiter),
      dateOrder: options.dateOrder ?? this.dateOrder(delimiter, datesMatter, notes),
    };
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
