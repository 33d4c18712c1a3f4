import { type Period, periodLabel, periodRanges, WHOLE_YEAR } from '../schema/period.js';

/** A run of months, both ends included. They are counted from the year 0, as in queries/steps/months.sql. */
export interface Span {
  first: number;
  last: number;
}

const YEAR_QUARTER_OR_MONTH = /^(\d{4})(?:[- ]?q([1-4])|-(0?[1-9]|1[0-2]))?$/i;

export function spanOf({ year, month, grain }: Period): Span {
  const first = 12 * year + Math.max(month, 1) - 1;
  return { first, last: first + (month === WHOLE_YEAR ? 11 : grain === 'quarter' ? 2 : 0) };
}

function readPeriod(text: string): Period | undefined {
  const [, year, quarter, month = WHOLE_YEAR] = YEAR_QUARTER_OR_MONTH.exec(text.trim()) ?? [];
  if (year === undefined) return undefined;
  return quarter === undefined
    ? { year: Number(year), month: Number(month) }
    : { year: Number(year), month: 3 * Number(quarter) - 2, grain: 'quarter' };
}

/** `2008`, `2008-Q1`, `2008-02` or a range of two, with its text as the SQL takes it. Undefined for other text. */
export function readSpan(text: string): (Span & { text: string }) | undefined {
  const ends = text.split('..').map(readPeriod);
  const [start, end] = [ends[0], ends.at(-1)];
  if (!start || !end || ends.length > 2) return undefined;
  const [{ first }, { last }] = [spanOf(start), spanOf(end)];
  const labels = new Set([start, end].map(periodLabel));
  return first <= last ? { first, last, text: [...labels].join('..') } : undefined;
}

export function monthsIn({ first, last }: Span): number[] {
  return Array.from({ length: last - first + 1 }, (_, index) => first + index);
}

export function covers(outer: Span, inner: Span): boolean {
  return outer.first <= inner.first && inner.last <= outer.last;
}

export function overlaps(a: Span, b: Span): boolean {
  return a.first <= b.last && b.first <= a.last;
}

/** Months in order, as runs: `2008-01..2008-03, 2009-06`. */
export function monthRanges(months: number[]): string {
  return periodRanges(months.map((month) => ({ year: Math.floor(month / 12), month: (month % 12) + 1 })));
}
