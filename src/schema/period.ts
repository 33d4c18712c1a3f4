export interface Month {
  year: number;
  month: number;
}

/** How much time one partition of a table holds. It is also the name of the partition's second column. */
export type Grain = 'month' | 'quarter';

/** A month, or with `grain` the quarter that starts with it. */
export interface Period extends Month {
  grain?: Grain;
}

const MONTHS_IN: Record<Grain, number> = { month: 1, quarter: 3 };

/** The one partition of a table that is not kept by period. */
export const UNPARTITIONED = '';

/** The month or quarter of rows from a file that does not give it. */
export const WHOLE_YEAR = 0;

function twoDigits(month: number): string {
  return String(month).padStart(2, '0');
}

/** The month or quarter with this number in its year. */
export function periodNumbered(year: number, number: number, grain: Grain): Period {
  if (grain === 'month') return { year, month: number };
  return { year, month: number === WHOLE_YEAR ? WHOLE_YEAR : (number - 1) * MONTHS_IN[grain] + 1, grain };
}

export function numberInYear({ month, grain = 'month' }: Period): number {
  return Math.ceil(month / MONTHS_IN[grain]);
}

/** A period's folder, which is also its name in the manifest. */
export function partitionOf(period: Period): string {
  const { year, month, grain } = period;
  return `year=${year}/${grain === 'quarter' ? `quarter=${numberInYear(period)}` : `month=${twoDigits(month)}`}`;
}

export function parsePartition(partition: string): Period {
  const [year = Number.NaN, number = Number.NaN] = partition.match(/\d+/g)?.map(Number) ?? [];
  return periodNumbered(year, number, partition.includes('quarter') ? 'quarter' : 'month');
}

/** `2008-02`, `2008-Q1` or `2008`. */
export function periodLabel(period: Period): string {
  const { year, month, grain } = period;
  if (month === WHOLE_YEAR) return String(year);
  return `${year}-${grain === 'quarter' ? `Q${numberInYear(period)}` : twoDigits(month)}`;
}

/** Every period of the first one's grain, from the first to the last, both included. */
export function periodsBetween(first: Period, last: Month): Period[] {
  const step = MONTHS_IN[first.grain ?? 'month'];
  const start = first.year * 12 + first.month - 1;
  const length = Math.max(0, Math.ceil((last.year * 12 + last.month - start) / step));
  return Array.from({ length }, (_, index) => ({
    ...first,
    year: Math.floor((start + index * step) / 12),
    month: ((start + index * step) % 12) + 1,
  }));
}

/** Periods in order, as runs: `2008-01..2008-03, 2009-06`. */
export function periodRanges(periods: Period[]): string {
  const runs: [Period, Period][] = [];
  for (const period of periods) {
    const run = runs.at(-1);
    const isNext =
      run &&
      ![run[1].month, period.month].includes(WHOLE_YEAR) &&
      periodsBetween(run[1], period).length === 2;
    if (isNext) run[1] = period;
    else runs.push([period, period]);
  }
  return runs.map((run) => [...new Set(run.map(periodLabel))].join('..')).join(', ');
}

export const MONTH_NAMES =
  'January February March April May June July August September October November December'.split(' ');
