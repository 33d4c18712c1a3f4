import { UsageError } from '../shared/errors.js';
import { listOf } from '../shared/text.js';
import { datasetNamed } from './index.js';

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
  /** A file is refused whole when more than this share of its rows, and more than ten, are unreadable. */
  maxRejectedPercent?: number;
  /** What its rows are to the lake's rows of the same key: other records, the same only if equal, or their successors. */
  overlap?: OverlapRule;
}

export function withoutUnset(options: ReadOptions): ReadOptions {
  return Object.fromEntries(Object.entries(options).filter(([, value]) => value !== undefined));
}

/** Whether content that was read with the `earlier` options would be read in another way with those `given`. */
export function asksForAnotherReading(earlier: ReadOptions, given: ReadOptions): boolean {
  return Object.entries(withoutUnset(given)).some(
    ([name, value]) => JSON.stringify(earlier[name as keyof ReadOptions]) !== JSON.stringify(value),
  );
}

export async function checkOptions({
  dataset,
  encoding,
  maxRejectedPercent,
  overlap,
}: ReadOptions): Promise<void> {
  if (overlap !== undefined && !OVERLAP_RULES.includes(overlap))
    throw new UsageError(`--overlap takes ${listOf(OVERLAP_RULES, 'or')}.`);
  if (dataset !== undefined) datasetNamed(dataset);
  if (encoding !== undefined && !(await import('iconv-lite')).default.encodingExists(encoding)) {
    throw new UsageError(`The encoding "${encoding}" is not known. Examples: windows-1251, gbk, shift_jis.`);
  }
  if (maxRejectedPercent !== undefined && !(maxRejectedPercent >= 0 && maxRejectedPercent <= 100)) {
    throw new UsageError('--max-rejected takes a percentage from 0 to 100.');
  }
}
