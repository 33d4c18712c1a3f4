import { isDeepStrictEqual } from 'node:util';
import { UsageError } from '../shared/errors.js';
import { didYouMean, listOf } from '../shared/text.js';
import { type Field, isReadFromFile } from './dataset.js';
import { DATASETS, datasetNamed } from './index.js';

export const OVERLAP_RULES = ['add', 'match', 'replace'] as const;
export type OverlapRule = (typeof OVERLAP_RULES)[number];

/** Settles what a file's content leaves open. Each is a flag of `airlake ingest`. */
export interface ReadOptions {
  /** Read the file as this dataset, without recognising it. */
  dataset?: string;
  /** A name that iconv-lite knows, such as `windows-1251`. */
  encoding?: string;
  dateOrder?: 'mdy' | 'dmy';
  decimalMark?: 'point' | 'comma';
  /** The IANA zone of weather reports whose times show none. */
  timeZone?: string;
  /** A file is refused whole when more than this share of its rows, and more than ten, are unreadable. */
  maxRejectedPercent?: number;
  /** What its rows are to the lake's rows of the same key: other records, the same only if equal, or their successors. */
  overlap?: OverlapRule;
  /** The header of each field that airlake does not find by itself. */
  columns?: Record<string, string>;
  /** The value that every row has in each field that the file lacks. */
  values?: Record<string, string>;
  /** What folders such as `Year=2008/` supplied. It is no flag: it is kept so that a copy reads the same. */
  folders?: Record<string, string>;
}

export function withoutUnset(options: ReadOptions): ReadOptions {
  return Object.fromEntries(Object.entries(options).filter(([, value]) => value !== undefined));
}

/** The `given` options over the `earlier` ones. Columns and values that are not named again stay. */
export function merged(earlier: ReadOptions, given: ReadOptions): ReadOptions {
  const both = (name: 'columns' | 'values'): Record<string, string> | undefined =>
    (earlier[name] ?? given[name]) && { ...earlier[name], ...given[name] };
  return withoutUnset({
    ...earlier,
    ...withoutUnset(given),
    columns: both('columns'),
    values: both('values'),
  });
}

/** Whether content that was read with the `earlier` options would be read in another way with those `given`. */
export function asksForAnotherReading(earlier: ReadOptions, given: ReadOptions): boolean {
  return !isDeepStrictEqual(withoutUnset(earlier), merged(earlier, given));
}

function checkPairs(flag: string, pairs: unknown): [string, string][] {
  const entries = Object.entries(pairs ?? {});
  if (typeof (pairs ?? {}) !== 'object' || entries.some(([, text]) => typeof text !== 'string'))
    throw new UsageError(`${flag} takes a field and a text for it.`);
  return entries;
}

function fieldsCalled(flag: string, name: string, dataset: string | undefined): Field[] {
  const datasets = dataset === undefined ? DATASETS : [datasetNamed(dataset)];
  const all = datasets.flatMap(({ fields }) => fields.filter(isReadFromFile));
  const called = all.filter((field) => field.name === name);
  if (called.length > 0) return called;
  const names = all.map((field) => field.name);
  throw new UsageError(
    `${flag}: ${dataset === undefined ? 'no dataset has a' : `${dataset} has no`} field "${name}" to read.` +
      `${didYouMean(name, names)} The field comes first, as in --column origin=ORG_AIRPORT or --value year=2015.`,
  );
}

function checkFields({ dataset, columns, values, folders }: ReadOptions): void {
  checkPairs('folders', folders);
  for (const [name, header] of checkPairs('--column', columns)) {
    fieldsCalled('--column', name, dataset);
    if (header.trim() === '') throw new UsageError(`--column ${name}= needs the header that the file has.`);
  }
  for (const [name, value] of checkPairs('--value', values)) {
    const fields = fieldsCalled('--value', name, dataset);
    if (value.trim() === '') throw new UsageError(`--value ${name}= needs a value.`);
    // Times of day are whole numbers too, and have other spellings.
    const ranges = fields.map(({ range }) => (value.includes(':') ? undefined : range));
    const [range] = ranges;
    if (
      range &&
      ranges.every((bounds) => bounds && !(Number(value) >= bounds[0] && Number(value) <= bounds[1]))
    )
      throw new UsageError(`--value ${name} takes a number from ${range[0]} to ${range[1]}, not "${value}".`);
  }
}

/** The IANA zone of that name, however it is capitalised. */
export function zoneNamed(name: string): string | undefined {
  // Newer releases of Node also take an offset, which DuckDB does not.
  if (!/^[a-z]/i.test(name)) return undefined;
  try {
    return new Intl.DateTimeFormat('en', { timeZone: name }).resolvedOptions().timeZone;
  } catch {
    return undefined;
  }
}

export async function checkOptions(options: ReadOptions): Promise<void> {
  const { dataset, encoding, maxRejectedPercent, overlap, timeZone } = options;
  if (overlap !== undefined && !OVERLAP_RULES.includes(overlap))
    throw new UsageError(`--overlap takes ${listOf(OVERLAP_RULES, 'or')}.`);
  if (dataset !== undefined) datasetNamed(dataset);
  checkFields(options);
  if (timeZone !== undefined && zoneNamed(timeZone) === undefined)
    throw new UsageError(`The time zone "${timeZone}" is not known. Examples: UTC, America/Chicago.`);
  if (encoding !== undefined && !(await import('iconv-lite')).default.encodingExists(encoding)) {
    throw new UsageError(`The encoding "${encoding}" is not known. Examples: windows-1251, gbk, shift_jis.`);
  }
  if (maxRejectedPercent !== undefined && !(maxRejectedPercent >= 0 && maxRejectedPercent <= 100)) {
    throw new UsageError('--max-rejected takes a percentage from 0 to 100.');
  }
}
