import { join } from 'node:path';
import type { DuckDBConnection } from '@duckdb/node-api';
import type { Column, Table } from '../schema/table.js';
import { mapLimited, THREADS } from '../shared/concurrency.js';
import { identifier, literal, pathPattern } from '../shared/sql.js';
import { withEmptyDuckDB } from './spare-instances.js';

/**
 * A month of flights is four groups. Larger ones take more memory and time to write. In smaller ones more columns
 * are under 1 MB apart, which Trino joins into one read and Athena bills.
 */
const TRAFFIC_ROW_GROUP = 160_000;
/** Room for every flight number and tail number. DuckDB clears a table of this size for each column of each group. */
const TRAFFIC_DICTIONARY = 16_000;

type Shape = Pick<Table, 'columns' | 'period'>;

export function parquetOptions({ period }: Shape): string {
  const options = 'format parquet, compression zstd, compression_level 1, write_bloom_filter false';
  return period
    ? `${options}, row_group_size ${TRAFFIC_ROW_GROUP}, dictionary_size_limit ${TRAFFIC_DICTIONARY}`
    : options;
}

/** A private DuckDB for writing the lake's files. It spills to its scratch folder. */
export class Workbench {
  private constructor(
    private readonly connect: () => Promise<DuckDBConnection>,
    readonly connection: DuckDBConnection,
    readonly scratch: string,
    private readonly made: { files: number },
  ) {}

  static use<T>(scratch: string, work: (bench: Workbench) => Promise<T>, threads = THREADS): Promise<T> {
    return withEmptyDuckDB(join(scratch, 'spill'), threads, (connect) =>
      Workbench.connected(connect, scratch, { files: 0 }, work),
    );
  }

  private static async connected<T>(
    connect: () => Promise<DuckDBConnection>,
    scratch: string,
    made: { files: number },
    work: (bench: Workbench) => Promise<T>,
  ): Promise<T> {
    const connection = await connect();
    try {
      return await work(new Workbench(connect, connection, scratch, made));
    } finally {
      connection.closeSync();
    }
  }

  /** A second connection to the same tables and folder, for statements that run beside this one's. */
  onLane<T>(work: (lane: Workbench) => Promise<T>): Promise<T> {
    return Workbench.connected(this.connect, this.scratch, this.made, work);
  }

  /** Shares out work whose statements are each too small for DuckDB to spread over its threads. */
  async sideBySide<Item>(items: Item[], work: (lane: Workbench, item: Item) => Promise<void>): Promise<void> {
    await mapLimited(items, THREADS, (item) => this.onLane((lane) => work(lane, item)));
  }

  /** Runs statements and returns how many rows the last one wrote. */
  async run(sql: string): Promise<number> {
    return (await this.connection.run(sql)).rowsChanged;
  }

  /** The caller names the row type; whole numbers of every width arrive as `number`. */
  async rows<Row>(sql: string): Promise<Row[]> {
    const rows = (await this.connection.runAndReadAll(sql)).getRowObjectsJS();
    const narrowed = (value: unknown): unknown => (typeof value === 'bigint' ? Number(value) : value);
    return rows.map(
      (row) => Object.fromEntries(Object.entries(row).map(([k, v]) => [k, narrowed(v)])) as Row,
    );
  }

  /** The only row of an aggregate. */
  async row<Row>(sql: string): Promise<Row> {
    const [row] = await this.rows<Row>(sql);
    if (row === undefined) throw new Error(`No row from: ${sql}`);
    return row;
  }

  newPath(extension = ''): string {
    return join(this.scratch, `file-${++this.made.files}${extension}`);
  }

  /** Writes a query's rows with exactly these columns and types. */
  async writeParquet(query: string, shape: Shape): Promise<{ path: string; rows: number }> {
    const path = this.newPath('.parquet');
    const copy = `copy (select ${castList(shape.columns)} from (${query})) to ${literal(path)} (${parquetOptions(shape)})`;
    return { path, rows: await this.run(copy) };
  }
}

/** The columns with the types that a Parquet file is to have. Athena reads timestamps to the millisecond. */
export function castList(columns: Pick<Column, 'name' | 'type'>[], timestampsAs = 'timestamp_ms'): string {
  return columns
    .map(
      ({ name, type }) =>
        `cast(${identifier(name)} as ${type === 'timestamp' ? timestampsAs : type}) as ${identifier(name)}`,
    )
    .join(', ');
}

/** A query over Parquet files, or one with these columns and no rows if there are none. */
export function scanOf(
  paths: string[],
  columns: Pick<Column, 'name' | 'type'>[],
  options = 'hive_partitioning = false',
): string {
  if (paths.length === 0) {
    const nulls = columns.map(({ name, type }) => `cast(null as ${type}) as ${identifier(name)}`);
    return `select ${nulls.join(', ')} where false`;
  }
  const names = columns.map(({ name }) => identifier(name)).join(', ');
  return `select ${names} from read_parquet([${paths.map(pathPattern).join(', ')}], ${options})`;
}

/** As `scanOf`, for files that an earlier release may have written: a column that they lack is null. */
export function scanOfAnyShape(
  paths: string[],
  columns: Column[],
  options = 'hive_partitioning = false',
): string {
  if (paths.length === 0) return scanOf([], columns);
  const files = `read_parquet([${paths.map(pathPattern).join(', ')}], ${options}, union_by_name = true)`;
  return `select ${castList(columns, 'timestamp')} from (${scanOf([], columns)} union all by name select * from ${files})`;
}
