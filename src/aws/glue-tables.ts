import type {
  Column as GlueColumn,
  PartitionInput,
  StorageDescriptor,
  TableInput,
} from '@aws-sdk/client-glue';
import { numberInYear, parsePartition } from '../schema/period.js';
import { type Column, type ColumnType, partitionColumns, type Table } from '../schema/table.js';
import type { Partition } from '../store/manifest.js';
import type { Storage } from '../store/storage.js';

const GLUE_TYPES: Record<ColumnType, string> = {
  varchar: 'string',
  integer: 'int',
  bigint: 'bigint',
  double: 'double',
  boolean: 'boolean',
  date: 'date',
  timestamp: 'timestamp',
};
const LONGEST_COMMENT = 255;

function glueColumns(columns: Column[]): GlueColumn[] {
  return columns.map(({ name, type, description }) => ({
    Name: name,
    Type: GLUE_TYPES[type],
    Comment: description.slice(0, LONGEST_COMMENT),
  }));
}

function descriptorOf({ columns }: Table, location: string): StorageDescriptor {
  return {
    Columns: glueColumns(columns),
    Location: location,
    InputFormat: 'org.apache.hadoop.hive.ql.io.parquet.MapredParquetInputFormat',
    OutputFormat: 'org.apache.hadoop.hive.ql.io.parquet.MapredParquetOutputFormat',
    SerdeInfo: { SerializationLibrary: 'org.apache.hadoop.hive.ql.io.parquet.serde.ParquetHiveSerDe' },
  };
}

/** The folder of one version. Its parent also holds the old version, so a table must never point there. */
function folderOf(storage: Storage, { keys: [key = ''] }: Partition): string {
  return storage.locationOf(key.slice(0, key.lastIndexOf('/') + 1));
}

export function tableInput(storage: Storage, table: Table, whole: Partition | undefined): TableInput {
  const unfilled = storage.locationOf(`curated/${table.name}/${table.period ? '' : 'empty/'}`);
  return {
    Name: table.name,
    Description: table.description,
    TableType: 'EXTERNAL_TABLE',
    Parameters: { EXTERNAL: 'TRUE', classification: 'parquet' },
    PartitionKeys: glueColumns(partitionColumns(table)),
    StorageDescriptor: descriptorOf(table, whole ? folderOf(storage, whole) : unfilled),
  };
}

export function partitionInput(
  storage: Storage,
  table: Table,
  name: string,
  partition: Partition,
): PartitionInput {
  const period = parsePartition(name);
  return {
    Values: [String(period.year), String(numberInYear(period))],
    StorageDescriptor: descriptorOf(table, folderOf(storage, partition)),
  };
}

/** What has to be equal for Glue's copy to be right. Glue adds fields of its own to what it is given. */
export function essenceOf({
  StorageDescriptor: descriptor,
}: {
  StorageDescriptor?: StorageDescriptor;
}): string {
  return JSON.stringify([
    descriptor?.Location,
    descriptor?.Columns?.map(({ Name, Type, Comment }) => [Name, Type, Comment]),
  ]);
}
