import { copyFile } from 'node:fs/promises';
import { extname } from 'node:path';
import type { QueryResult, Row } from '../engines/engine.js';
import { UsageError } from '../shared/errors.js';
import type { QuickWriter, WriteOptions, Writer } from './writer.js';

export const FORMATS = ['table', 'csv', 'json', 'geojson', 'xlsx', 'parquet'] as const;
export type Format = (typeof FORMATS)[number];

// Loaded on use: a command that prints a table should not pay for a spreadsheet library.
const WRITERS: Record<Format, () => Promise<Writer>> = {
  table: async () => (await import('./table.js')).writeTable,
  csv: async () => (await import('./csv.js')).writeCsv,
  json: async () => (await import('./json.js')).writeJson,
  geojson: async () => (await import('./geojson.js')).writeGeoJson,
  xlsx: async () => (await import('./xlsx/index.js')).writeXlsx,
  parquet: async () => (await import('./parquet.js')).writeParquet,
};

const QUICK_WRITERS: Partial<Record<Format, () => Promise<QuickWriter>>> = {
  csv: async () => (await import('./csv.js')).copyCsv,
  json: async () => (await import('./json.js')).copyJson,
  parquet: async () => (await import('./parquet.js')).copyParquet,
};

/** Gives the number of rows. */
export async function writeResult(
  result: QueryResult,
  format: Format,
  path: string,
  options: WriteOptions = {},
): Promise<number> {
  const { copier, parquet } = result;
  if (parquet && format === 'parquet') return copyFile(parquet.path, path).then(() => parquet.rows);
  const copied = copier && (await (await QUICK_WRITERS[format]?.())?.(copier, path, options));
  if (copied) return copied;
  let rows = 0;
  async function* counted(): AsyncGenerator<Row[]> {
    // DuckDB leaves a blank line where there are no rows, so that file is written again.
    if (copied === 0) return;
    for await (const batch of result.batches) {
      rows += batch.length;
      yield batch;
    }
  }
  await (await WRITERS[format]())({ ...result, batches: counted() }, path, options);
  return rows;
}

export function formatOfFile(path: string): Format {
  const extension = extname(path).slice(1).toLowerCase();
  const format = extension === 'txt' ? 'table' : FORMATS.find((known) => known === extension);
  if (format) return format;
  throw new UsageError(
    `Cannot tell a format from "${path}". End it in .csv, .json, .geojson, .xlsx, .parquet or .txt, or pass --format.`,
  );
}
