import { readdir } from 'node:fs/promises';
import { join } from 'node:path';
import { type Dataset, tableOf } from '../../datasets/dataset.js';
import type { ReadOptions } from '../../datasets/read-options.js';
import type { Timer } from '../../engines/time-zones.js';
import { castList, parquetOptions, type Workbench } from '../../engines/workbench.js';
import { partitionOf, periodNumbered, UNPARTITIONED } from '../../schema/period.js';
import type { Table } from '../../schema/table.js';
import { identifier, literal } from '../../shared/sql.js';
import type { Layout } from '../recognise/layout.js';
import type { TextFile } from '../recognise/text-file.js';
import type { Timing } from './timing.js';

export interface ReadJob extends Partial<Timing> {
  bench: Workbench;
  file: TextFile;
  layout: Layout;
  /** The source's name, as it is written beside each rejected row. */
  name: string;
  options: ReadOptions;
  onProgress(fraction?: number): void;
}

/** Parquet files in the scratch folder: one source's rows of one partition. */
export interface LocalPiece {
  table: Table;
  partition: string;
  paths: string[];
}

/** What reading a file gave. */
export interface Reading {
  pieces: LocalPiece[];
  rowsRead: number;
  rejected: number;
  duplicates: number;
  /** JSON lines, if any row was rejected. */
  rejectsPath?: string;
  /** Rows changed by each correction and mend that changed any, by its name. */
  corrections: Record<string, number>;
  notes: string[];
  /** The fields that the file has, supplied ones included. */
  fields: string[];
}

/** Some of a file's rows, written. */
export interface StoredRows extends Pick<Reading, 'pieces' | 'corrections'> {
  /** The same rows with all their fields, if they can be read again. */
  query?: string;
}

/** DuckDB's default holds half a million rows a thread before it writes any, which costs memory and time. */
const ROWS_BEFORE_FLUSH = 20_000;

/**
 * Writes cleaned rows as the dataset's table, a folder for each period if it has one.
 * `onlyPeriod`, as year * 100 + its number, says that all rows are of one, which is quicker.
 */
export async function writeTable(
  bench: Workbench,
  dataset: Dataset,
  query: string,
  timer: Timer = (rows) => rows,
  onlyPeriod?: number,
): Promise<{ pieces: LocalPiece[]; count: number }> {
  const table = tableOf(dataset);
  const { period: grain } = dataset;
  if (!grain) {
    const { path, rows } = await bench.writeParquet(query, table);
    return { pieces: [{ table, partition: UNPARTITIONED, paths: [path] }], count: rows };
  }
  const pieceOf = (period: number, path: string): LocalPiece => ({
    table,
    partition: partitionOf(periodNumbered(Math.floor(period / 100), period % 100, grain)),
    paths: [path],
  });
  const names = table.columns.map(({ name }) => identifier(name)).join(', ');
  const path = bench.newPath();
  if (onlyPeriod !== undefined) {
    const count = await bench.run(`
      copy (select ${castList(table.columns)} from (${timer(`select ${names} from (${query})`)}))
      to ${literal(path)} (${parquetOptions(table)}, preserve_order false)`);
    return { pieces: count > 0 ? [pieceOf(onlyPeriod, path)] : [], count };
  }

  await bench.run(`set partitioned_write_flush_threshold = ${ROWS_BEFORE_FLUSH}`);
  // DuckDB looks up each row's partition column by column, so one column is quicker than two.
  const stored = `select ${names}, year * 100 + ${grain} as period from (${query})`;
  const count = await bench.run(`
    copy (select ${castList(table.columns)}, period from (${timer(stored)}))
    to ${literal(path)} (${parquetOptions(table)}, partition_by (period))`);
  const pieces = (await readdir(path, { recursive: true })).sort().flatMap((file) => {
    const period = /^period=(\d+)\D.*parquet$/.exec(file)?.[1];
    return period === undefined ? [] : [pieceOf(Number(period), join(path, file))];
  });
  return { pieces, count };
}
