/*
 * The spellings whose value is certain without SQL. Each is one that `parsingSql` and `tidied` read the same way;
 * any other sends its row to them.
 */
import type { Field } from '../../../datasets/dataset.js';
import { MONTH_NAMES } from '../../../schema/period.js';
import { DAY_MS } from '../../../shared/excel-days.js';
import type { Slot } from '../cells.js';
import { boundsOf } from '../cleaning-sql.js';
import { dateIn, type Notation, withCentury } from '../notation.js';
import { FLAG_WORDS } from '../parsing-sql.js';

const NUMBERS = {
  point: {
    plain: /^[-+]?(\d+(\.\d*)?|\.\d+)([eE][-+]?\d\d?)?$/,
    grouped: /^-?\d{1,3}([, ]\d{3})+(\.\d+)?$/,
    groups: /[, ]/g,
  },
  comma: {
    plain: /^[-+]?(\d+(,\d*)?|,\d+)([eE][-+]?\d\d?)?$/,
    grouped: /^-?\d{1,3}([. ]\d{3})+(,\d+)?$/,
    groups: /[. ]/g,
  },
};
const DATE_IN_DIGITS =
  /^((?:19|20)\d\d(?:\d{4}|[-/.]\d\d?[-/.]\d\d?)|\d\d?([-/.])\d\d?\2(?:19|20)?\d\d)(?:[ T]\d\d?:[ -~]*)?$/;
const DATES_IN_WORDS = [
  /^(?<day>\d\d?)(-?)(?<name>[a-z]{3})\2(?<year>(?:19|20)?\d\d)$/i,
  /^(?<day>\d\d?) (?<name>[a-z]+) (?<year>(?:19|20)\d\d)$/i,
  /^(?<name>[a-z]+) (?<day>\d\d?), (?<year>(?:19|20)\d\d)$/i,
];
const MONTHS = MONTH_NAMES.map((name) => name.toLowerCase());
const TIDY = /^[A-Z0-9:]+$/;

/** A number, a flag as 0 or 1, or a date as days from 1970. */
export function plainNumber(field: Field, text: string, notation: Notation): number | undefined {
  if (field.type === 'date') return daysIn(text, notation);
  const value =
    text === '1' && notation.inShares.includes(field.name)
      ? 2400
      : (numberIn(text, notation) ?? (field.type === 'boolean' ? flagIn(text) : undefined));
  const [min, max] = boundsOf(field);
  if (value === undefined || value < min || value > max) return undefined;
  return field.type === 'double' || Number.isInteger(value) ? value : undefined;
}

function numberIn(text: string, { decimalMark }: Notation): number | undefined {
  const { plain, grouped, groups } = NUMBERS[decimalMark];
  if (!plain.test(text) && !grouped.test(text)) return undefined;
  return Number(text.replace(groups, '').replace(',', '.'));
}

function flagIn(text: string): number | undefined {
  const value = FLAG_WORDS.findIndex((words) => words.includes(text.toLowerCase()));
  return value < 0 ? undefined : value;
}

function dateInWords(text: string): Record<'year' | 'month' | 'day', number> | undefined {
  const date = text.replace(/ \d\d?:[ -~]*$/, '');
  const { day, name, year } = DATES_IN_WORDS.map((form) => form.exec(date)?.groups).find(Boolean) ?? {};
  const month = MONTHS.findIndex((full) => [full, full.slice(0, 3)].includes(name?.toLowerCase() ?? '')) + 1;
  return month === 0 ? undefined : { year: withCentury(Number(year)), month, day: Number(day) };
}

function daysIn(text: string, { dateOrder }: Notation): number | undefined {
  const inDigits = DATE_IN_DIGITS.exec(text)?.[1];
  const seen = inDigits === undefined ? dateInWords(text) : dateIn(inDigits, dateOrder);
  if (!seen || seen.year < 1970 || seen.month < 1) return undefined;
  const date = new Date(Date.UTC(seen.year, seen.month - 1, seen.day));
  return date.getUTCMonth() === seen.month - 1 ? date.getTime() / DAY_MS : undefined;
}

/** Whether text is stored as it is, is missing, or must be tidied and checked first. */
export function stateOfText({ field, missing }: Slot, text: string): 'tidy' | 'missing' | 'untidy' {
  if (text === '') return 'missing';
  if (!TIDY.test(text) || text.length !== (field.digits ?? text.length)) return 'untidy';
  if (missing.has(text)) return 'missing';
  if (field.isNumber && text[0] === '0') return 'untidy';
  return !field.format || formatOf(field.format.pattern).test(text) ? 'tidy' : 'untidy';
}

const formats = new Map<string, RegExp>();

function formatOf(pattern: string): RegExp {
  const format = formats.get(pattern) ?? new RegExp(`^(?:${pattern})$`);
  formats.set(pattern, format);
  return format;
}
