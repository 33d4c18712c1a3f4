/*
 * A spreadsheet that expects the other order of day and month turns the first twelve days of a month into wrong
 * dates, and leaves the rest as text. Each wrong date is a valid one, so only the file as a whole shows the damage.
 */

const DAY_MS = 86_400_000;
/** Fewer dates than this may fit the pattern by chance. */
const ENOUGH_DATES = 3;
const DENSE = 0.8;

export interface SeenDate {
  year: number;
  month: number;
  day: number;
  /** Written with the year last, as text that no program has taken for a date. */
  isText: boolean;
}

export function areSwapped(dates: SeenDate[]): 'yes' | 'no' | 'perhaps' {
  const late = dates.filter(({ day }) => day > 12);
  const early = dates.filter(({ day, month }) => day <= 12 && day !== month);
  if (late.length === 0 || early.length === 0) return 'no';
  const isEnough = new Set(early.map(dayNumber)).size >= ENOUGH_DATES;
  if (isEnough && closesUp(dates)) return 'yes';
  if (!late.every(({ isText }) => isText) || early.some(({ isText }) => isText)) return 'no';

  const months = new Set(late.map(monthNumber));
  const fitting = (some: SeenDate[]): number => some.filter((date) => months.has(monthNumber(date))).length;
  const [asWritten, ifSwapped] = [fitting(early), fitting(early.map(swapped))];
  if (ifSwapped === 0 || ifSwapped < asWritten) return 'no';
  // A file may end before the 13th of its last month, and a small sample may have no late day in some.
  const isNear = (date: SeenDate): boolean => [-1, 0, 1].some((step) => months.has(monthNumber(date) + step));
  return isEnough && early.map(swapped).every(isNear) ? 'yes' : 'perhaps';
}

/** Swapping turns days that are strewn over the year into one run. */
function closesUp(dates: SeenDate[]): boolean {
  const density = (some: SeenDate[]): number => {
    const days = [...new Set(some.map(dayNumber))].sort((a, b) => a - b);
    return days.length / ((days.at(-1) ?? 0) - (days[0] ?? 0) + 1);
  };
  const ifSwapped = density(dates.map(swapped));
  return ifSwapped >= DENSE && ifSwapped > density(dates);
}

function swapped(date: SeenDate): SeenDate {
  return date.day > 12 ? date : { ...date, month: date.day, day: date.month };
}

function monthNumber({ year, month }: SeenDate): number {
  return year * 12 + month;
}

function dayNumber({ year, month, day }: SeenDate): number {
  return Date.UTC(year, month - 1, day) / DAY_MS;
}
