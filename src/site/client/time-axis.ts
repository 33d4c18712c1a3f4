const MONTH_NAMES = ['Jan', 'Feb', 'Mar', 'Apr', 'May', 'Jun', 'Jul', 'Aug', 'Sep', 'Oct', 'Nov', 'Dec'];
/** Months from one tick to the next. */
const TICK_STEPS = [1, 2, 3, 6, 12, 24, 60, 120, 240];

/** A month, quarter or year: how many months it has, and how many come before it since the year 0. */
export interface Span {
  start: number;
  months: number;
}

/** Of `2008-02`, `2008-Q1` or `2008`. */
export function spanOf(label: string): Span | undefined {
  const [, year, quarter, month] = /^(\d{4})(?:-Q([1-4])|-(\d\d))?$/.exec(label) ?? [];
  if (!year) return undefined;
  const [place, months] = month ? [month, 1] : quarter ? [quarter, 3] : [1, 12];
  return { start: Number(year) * 12 + (Number(place) - 1) * months, months };
}

/** At most `most` round places on an axis of spans of this many months, each with its text. */
export function ticksOf(first: number, last: number, months: number, most: number): Map<number, string> {
  const step = TICK_STEPS.find((size) => size % months === 0 && (last - first) / size < most) ?? 240;
  const ticks = new Map<number, string>();
  for (let at = Math.ceil(first / step) * step; at <= last; at += step) {
    const [year, month] = [Math.floor(at / 12), at % 12];
    const name = months === 3 ? `Q${month / 3 + 1}` : MONTH_NAMES[month];
    ticks.set(at, step >= 12 ? `${year}` : month === 0 || ticks.size === 0 ? `${name}\n${year}` : `${name}`);
  }
  return ticks;
}
