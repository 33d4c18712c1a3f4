import { isDiskFull, messageOf } from '../shared/errors.js';
import type { Observer } from '../shared/observer.js';
import { listOf, printable } from '../shared/text.js';
import { readJson, type Storage } from '../store/storage.js';
import type { ReportResult } from './run-report.js';

/** The site and the result files: what `airlake run` copies to its folder. */
export const LATEST = 'reports/latest/';
/** One folder of Parquet for each report, which a crawler turns into a table. */
export const RESULT_TABLES = 'reports/tables/';
export const DATED = 'reports/dated/';
export const PUBLICATION_KEY = 'reports/publication.json';

export const QUERIES_AT_ONCE = 4;

export interface PublishedReport extends ReportResult {
  /** Of the whole result; `rows` may be only its start. */
  rowCount: number;
  /** Below `LATEST`. */
  files: string[];
}

/** A query that failed or was cancelled. It is not cached, so the next publication tries it again. */
export interface Failure {
  /** A report, or another part of the site. */
  name: string;
  /** Set if only the report's chart is missing. */
  isChart?: boolean;
  reason: string;
}

export interface Publication {
  /** The manifest revision that it shows. */
  revision: number;
  /** Tells two publications of one revision apart. */
  writtenAt: string;
  /** `result` changes whenever the report is run on other inputs. */
  published: { name: string; rows: number; result: string; isFresh: boolean }[];
  skipped: { name: string; reason: string }[];
  failed: Failure[];
}

export interface Publisher {
  storage: Storage;
  scratch: string;
  observer: Observer;
}

export function resultTableFolder(report: string): string {
  return `${RESULT_TABLES}${report.replaceAll('-', '_')}/`;
}

export async function readPublication(storage: Storage): Promise<Publication | undefined> {
  type Stored = Omit<Publication, 'failed' | 'writtenAt'> & Partial<Publication>;
  // Earlier releases wrote neither.
  const stored = await readJson<Stored>(storage, PUBLICATION_KEY);
  return stored && { writtenAt: '', failed: [], ...stored };
}

/** Whether `latest` answers a request to publish. One with failures does only if it was made since the request. */
export function isUpToDate(latest: Publication, revision: number, earlier: Publication | undefined): boolean {
  return (
    latest.revision === revision && (latest.failed.length === 0 || latest.writtenAt !== earlier?.writtenAt)
  );
}

/** A `catch` handler that notes the failure, so that the rest is published. A full disk would stop the rest too. */
export function noteIn(failed: Failure[], part: Omit<Failure, 'reason'>): (error: unknown) => undefined {
  return (error) => {
    if (isDiskFull(error)) throw error;
    // An engine goes on to quote the query.
    failed.push({ ...part, reason: messageOf(error).split('\n')[0] ?? '' });
  };
}

/** A line for each cause, as one unreadable table fails many reports. */
export function failuresInWords(failed: Failure[]): string[] {
  return [...new Set(failed.map(({ reason }) => reason))].map((reason) => {
    const parts = failed
      .filter((failure) => failure.reason === reason)
      .map(({ name, isChart }) => (isChart ? `the chart of ${name}` : name));
    return printable(`Could not publish ${listOf(parts)}: ${reason}`);
  });
}
