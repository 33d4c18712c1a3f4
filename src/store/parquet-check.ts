import { open } from 'node:fs/promises';
import type * as Thrift from 'parquetjs-lite/gen-nodejs/parquet_types.js';
import type * as Util from 'parquetjs-lite/lib/util.js';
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

const MAGIC = 'PAR1';
/** The footer's length, then the magic. */
const TRAILER_BYTES = 8;
const END_OF_FIELDS = { ftype: 0 };

/** Loaded late, as a report has no use for it. */
async function library(): Promise<{ thrift: typeof Thrift; util: typeof Util }> {
  return {
    thrift: (await import('parquetjs-lite/gen-nodejs/parquet_types.js')).default,
    util: (await import('parquetjs-lite/lib/util.js')).default,
  };
}

async function footerBytes(path: string): Promise<Buffer> {
  const file = await open(path);
  try {
    const { size } = await file.stat();
    const bytesAt = async (start: number, length: number): Promise<Buffer> => {
      if (start < 0) throw new Error(`${path} is too short for a Parquet file.`);
      return (await file.read(Buffer.alloc(length), 0, length, start)).buffer;
    };
    const trailer = await bytesAt(size - TRAILER_BYTES, TRAILER_BYTES);
    if (String(await bytesAt(0, MAGIC.length)) !== MAGIC || String(trailer.subarray(4)) !== MAGIC)
      throw new Error(`${path} is not a whole Parquet file.`);
    return await bytesAt(size - TRAILER_BYTES - trailer.readUInt32LE(), trailer.readUInt32LE());
  } finally {
    await file.close();
  }
}

/** Stops before the row groups, which the library takes 40 ms a month to decode, and whose timestamps it misreads. */
async function footerOf(path: string): Promise<Thrift.FileMetaData> {
  const { thrift, util } = await library();
  const footer = new thrift.FileMetaData();
  util.decodeThrift(
    {
      read(protocol) {
        const nextField = protocol.readFieldBegin.bind(protocol);
        protocol.readFieldBegin = () => (footer.schema && footer.num_rows ? END_OF_FIELDS : nextField());
        footer.read(protocol);
      },
    },
    await footerBytes(path),
  );
  return footer;
}

/** The first element of a schema is its root. */
function columnsIn({ schema }: Thrift.FileMetaData): Thrift.SchemaElement[] {
  return schema?.slice(1) ?? [];
}

export async function columnNamesIn(path: string): Promise<string[]> {
  return columnsIn(await footerOf(path)).map(({ name }) => String(name));
}

/**
 * Reads a file's footer with a reader that shares no code with the writer, and returns its row count.
 * Throws unless its columns are the table's: Athena would only find a wrong type when a user runs a query.
 */
export async function checkParquet(path: string, table: Table): Promise<number> {
  const footer = await footerOf(path);
  const { thrift, util } = await library();
  const nameIn = (names: object, value: number | null): string[] =>
    value === null ? [] : [util.getThriftEnum(names, value)];
  const found = columnsIn(footer).map(({ name, type, converted_type }) =>
    [name, ...nameIn(thrift.Type, type), ...nameIn(thrift.ConvertedType, converted_type)].join(' '),
  );
  const declared = table.columns.map(({ name, type }) => `${name} ${PARQUET_TYPES[type]}`);
  if (found.join() !== declared.join()) {
    throw new Error(
      `A Parquet file for ${table.name} has the columns ${found.join(', ')}, not ${declared.join(', ')}.`,
    );
  }
  return Number(footer.num_rows);
}
