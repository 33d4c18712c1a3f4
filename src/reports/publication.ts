import type { Observer } from '../shared/observer.js';
import type { Storage } from '../store/storage.js';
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

export interface Publication {
  /** The manifest revision that it shows. */
  revision: number;
  /** `result` changes whenever the report is run on other inputs. */
  published: { name: string; rows: number; result: string; isFresh: boolean }[];
  skipped: { name: string; reason: string }[];
}

export interface Publisher {
  storage: Storage;
  scratch: string;
  observer: Observer;
}

export function resultTableFolder(report: string): string {
  return `${RESULT_TABLES}${report.replaceAll('-', '_')}/`;
}
