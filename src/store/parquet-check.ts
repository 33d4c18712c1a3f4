import type Parquet from 'parquetjs-lite';
import type { ColumnType, Table } from '../schema/table.js';

const PARQUET_TYPES: Record<ColumnType, string> = {
  varchar: 'BYTE_ARRAY UTF8',
  integer: 'INT32 INT_32',
  bigint: 'INT64 INT_64',
  double: 'DOUBLE',
  boolean: 'BOOLEAN',
  date: 'INT32 DATE',
  timestamp: 'INT64 TIMESTAMP_MILLIS',
};

async function openFooter(path: string): Promise<Parquet.ParquetReader> {
  const { ParquetEnvelopeReader, ParquetReader } = (await import('parquetjs-lite')).default;
  const envelope = await ParquetEnvelopeReader.openFile(path, {});
  try {
    await envelope.readHeader();
    // The library fails on the statistics of a timestamp, which are with the row groups and not needed here.
    return new ParquetReader({ ...(await envelope.readFooter()), row_groups: [] }, envelope, {});
  } catch (error) {
    await envelope.close();
    throw error;
  }
}

export async function columnNamesIn(path: string): Promise<string[]> {
  const reader = await openFooter(path);
  await reader.close();
  return reader.schema.fieldList.map(({ name }) => name);
}

/**
 * Reads a file's footer with a reader that shares no code with the writer, and returns its row count.
 * Throws unless its columns are the table's: Athena would only find a wrong type when a user runs a query.
 */
export async function checkParquet(path: string, table: Table): Promise<number> {
  const reader = await openFooter(path);
  try {
    const found = reader.schema.fieldList.map(({ name, primitiveType, originalType }) =>
      [name, primitiveType, originalType].filter(Boolean).join(' '),
    );
    const declared = table.columns.map(({ name, type }) => `${name} ${PARQUET_TYPES[type]}`);
    if (found.join() !== declared.join()) {
      throw new Error(
        `A Parquet file for ${table.name} has the columns ${found.join(', ')}, not ${declared.join(', ')}.`,
      );
    }
    return Number(reader.getRowCount());
  } finally {
    await reader.close();
  }
}
