import { MISSING } from '../../datasets/common.js';
import type { Dataset } from '../../datasets/dataset.js';
import type { ReadOptions } from '../../datasets/read-options.js';
import type { Dialect } from './dialect.js';

/** How far down a header is looked for, below titles and export details. */
export const HEADER_ROWS = 20;

/** What is known of a file's columns besides its content. */
export type Hints = Pick<ReadOptions, 'columns' | 'values' | 'folders'>;

/** Everything needed to read a file without guessing. */
export interface Layout {
  dataset: Dataset;
  dialect: Dialect;
  header?: { line: number; text: string };
  /** How many fields a row has. */
  width: number;
  /** Where each of the dataset's fields is in a row, and what the file calls it. */
  columns: Map<string, { index: number; label: string }>;
  /** The text that every row has in fields that are not in `columns`, from `--value` or a folder's name. */
  values?: Map<string, string>;
}

/** The first lines of a file, split by one dialect. */
export interface Sample {
  dialect: Dialect;
  rows: SampleRow[];
}

export interface SampleRow {
  line: number;
  text: string;
  fields: string[];
}

/** A way the file could be read. The one that explains most of it wins. */
export interface Candidate {
  layout: Layout;
  rows: SampleRow[];
  /** The names in its header, unless it is read by the places of its columns. */
  header?: string[];
  /** The rows' fields, each under its name in `header`. */
  cells: string[][];
  used: Required<Omit<Hints, 'columns'>>;
  score: number;
}

/** The most frequent value; of equals, the first. */
export function mostCommon(values: number[]): number | undefined {
  const counts = new Map<number, number>();
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
  return [...counts].sort((a, b) => b[1] - a[1])[0]?.[0];
}

/** The row numbers that pandas and R write as a first column. */
export function startsWithRowNumbers(rows: SampleRow[]): boolean {
  const numbers = rows.map(({ fields }) => (/^\d+$/.test(fields[0] ?? '') ? Number(fields[0]) : Number.NaN));
  return numbers.length > 0 && numbers.every((number, i) => number > (numbers[i - 1] ?? -1));
}

/** The values of one column that are not missing. */
export function valuesAt(rows: string[][], index: number): string[] {
  const none = [...MISSING, 'NA', 'None'];
  return rows.map((fields) => fields[index]?.trim() ?? '').filter((value) => !none.includes(value));
}

export function valuesByField({
  layout,
  rows,
}: Pick<Candidate, 'layout' | 'rows'> & Partial<Candidate>): Map<string, string[]> {
  const whole = rows.filter(({ fields }) => fields.length === layout.width);
  return new Map([
    ...[...(layout.values ?? [])].map(([name, value]): [string, string[]] => [name, [value]]),
    ...[...layout.columns].map(([name, { index }]): [string, string[]] => [
      name,
      whole.map(({ fields }) => fields[index]?.trim() ?? ''),
    ]),
  ]);
}
