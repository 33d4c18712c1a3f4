import type { Copier, QueryResult } from '../engines/engine.js';

/** Excel's limit, less the header. */
export const MOST_SHEET_ROWS = 1_048_575;

export interface WriteOptions {
  /** The text goes to a terminal this many columns wide. */
  terminalWidth?: number;
  /** Start a CSV with a byte-order mark, without which Excel garbles accents. */
  forExcel?: boolean;
  /** The column whose values each get a sheet of a workbook. */
  sheetBy?: string;
  note?(message: string): void;
}

export type Writer = (result: QueryResult, path: string, options: WriteOptions) => Promise<void>;

/** Writes what the format's `Writer` would, and gives the number of rows; undefined leaves it to the `Writer`. */
export type QuickWriter = (
  copier: Copier,
  path: string,
  options: WriteOptions,
) => Promise<number | undefined>;
