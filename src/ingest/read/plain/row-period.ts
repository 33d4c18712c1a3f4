import type { Dataset, Field } from '../../../datasets/dataset.js';
import { DAY_MS } from '../../../shared/excel-days.js';
import type { RowBatch } from './row-batch.js';

export const NO_PERIOD = 0;

/** The period that a batch's unfinished row seems to be of, as year * 100 + its number. The cleaning has the last word. */
export class RowPeriod {
  private readonly yearColumn: number;
  private readonly numberColumn: number;
  private readonly dateColumn: number;
  private readonly monthsOfDays = new Map<number, number>();

  constructor(
    { period, quality }: Dataset,
    fields: Field[],
    private readonly batch: RowBatch,
  ) {
    const columnOf = (wanted: string | undefined): number => fields.findIndex(({ name }) => name === wanted);
    this.yearColumn = columnOf('year');
    this.numberColumn = columnOf(period);
    this.dateColumn = period === 'month' ? columnOf(quality?.everyDayIn) : -1;
  }

  ofRow(): number {
    const year = this.valueIn(this.yearColumn);
    const number = this.valueIn(this.numberColumn);
    if (year !== undefined && number !== undefined) return year * 100 + number;
    const day = this.valueIn(this.dateColumn);
    if (day === undefined) return NO_PERIOD;
    const month = this.monthsOfDays.get(day) ?? this.learn(day);
    return number === undefined ? month : month - (month % 100) + number;
  }

  private valueIn(column: number): number | undefined {
    return column < 0 ? undefined : this.batch.integerAt(column);
  }

  private learn(day: number): number {
    const date = new Date(day * DAY_MS);
    const month = date.getUTCFullYear() * 100 + date.getUTCMonth() + 1;
    this.monthsOfDays.set(day, month);
    return month;
  }
}
