import { UsageError } from '../shared/errors.js';
import { datasetNamed } from './index.js';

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
}

export async function checkOptions({ dataset, encoding, maxRejectedPercent }: ReadOptions): Promise<void> {
  if (dataset !== undefined) datasetNamed(dataset);
  if (encoding !== undefined && !(await import('iconv-lite')).default.encodingExists(encoding)) {
    throw new UsageError(`The encoding "${encoding}" is not known. Examples: windows-1251, gbk, shift_jis.`);
  }
  if (maxRejectedPercent !== undefined && !(maxRejectedPercent >= 0 && maxRejectedPercent <= 100)) {
    throw new UsageError('--max-rejected takes a percentage from 0 to 100.');
  }
}
