import { extname } from 'node:path';
import type { QueryResult } from '../engines/engine.js';
import { UsageError } from '../shared/errors.js';
import type { WriteOptions, Writer } from './writer.js';

export const FORMATS = ['table', 'csv', 'json', 'geojson', 'xlsx', 'parquet'] as const;
export type Format = (typeof FORMATS)[number];

// Loaded on use: a command that prints a table should not pay for a spreadsheet library.
const WRITERS: Record<Format, () => Promise<Writer>> = {
  table: async () => (await import('./table.js')).writeTable,
  csv: async () => (await import('./csv.js')).writeCsv,
  json: async () => (await import('./json.js')).writeJson,
  geojson: async () => (await import('./geojson.js')).writeGeoJson,
  xlsx: async () => (await import('./xlsx.js')).writeXlsx,
  parquet: async () => (await import('./parquet.js')).writeParquet,
};

export async function writeResult(
  result: QueryResult,
  format: Format,
  path: string,
  options: WriteOptions = {},
): Promise<void> {
  await (await WRITERS[format]())(result, path, options);
}

export function formatOfFile(path: string): Format {
  const extension = extname(path).slice(1).toLowerCase();
  const format = extension === 'txt' ? 'table' : FORMATS.find((known) => known === extension);
  if (format) return format;
  throw new UsageError(
    `Cannot tell a format from "${path}". End it in .csv, .json, .geojson, .xlsx, .parquet or .txt, or pass --format.`,
  );
}
