import { randomUUID } from 'node:crypto';
import { mkdir } from 'node:fs/promises';
import { join } from 'node:path';
import { type DuckDBConnection, DuckDBInstance } from '@duckdb/node-api';
import { hasUtcTimes, NO_OFFSETS, withUtcTimes, ZONES_TABLE } from '../datasets/utc-times.js';
import { allColumns, columnsOf, namedIn, type Table } from '../schema/table.js';
import { THREADS } from '../shared/concurrency.js';
import { messageOf, UserError } from '../shared/errors.js';
import { temporaryPath } from '../shared/scratch.js';
import { literal, pathPattern } from '../shared/sql.js';
import { howToRebuild } from '../store/catalog.js';
import type { Storage } from '../store/storage.js';
import { ATHENA_DIALECT } from './athena-dialect.js';
import { NO_EXTENSIONS } from './spare-instances.js';
import { ZONE_COLUMNS } from './time-zones.js';
import { scanOf, scanOfAnyShape } from './workbench.js';

const LISTS_TABLES = /\b(show|information_schema|duckdb_\w+|sqlite_\w+|pg_\w+|query|query_table)\b/i;

/** With Node's share, and what DuckDB does not count, this stays under 1 GB. */
const FOR_LARGE_QUERIES = { memory_limit: '500MB', threads: String(THREADS) };

/** Where the tables' Parquet files are. */
export interface TableFiles {
  /** All of them are below these folders. */
  folders: string[];
  of(table: Table): Promise<{ paths: string[]; hasAllColumns: boolean }>;
}

/**
 * One state of a local lake as views in a DuckDB, which any number of engines can query at once.
 * It can read the curated files and nothing else, and can write only in a folder of its own.
 */
export class DuckDbDatabase {
  /** Results on their way to a file may be written here. */
  private readonly spill = temporaryPath();
  private instance: Promise<DuckDBInstance> | undefined;
  /** A second database, because a limit on memory is one on all of an instance's queries. */
  private forLarge: DuckDbDatabase | undefined;
  private lastLarge: Promise<unknown> = Promise.resolve();
  private readonly views = new Map<string, Promise<void>>();

  constructor(
    private readonly storage: Storage,
    private readonly files: TableFiles,
    private readonly declared: readonly Table[],
    private readonly isForLarge = false,
  ) {}

  /** A new connection that sees the query's tables. The caller closes it. */
  async connectFor(sql: string): Promise<DuckDBConnection> {
    this.instance ??= this.start();
    const instance = await this.instance;
    // A view costs a look at its files, so only those that the query may use are made.
    for (const table of LISTS_TABLES.test(sql) ? this.declared : namedIn(sql, this.declared)) {
      const view = this.views.get(table.name) ?? this.createView(instance, table);
      this.views.set(table.name, view);
      await view;
    }
    return instance.connect();
  }

  /** Large queries run one at a time, as each needs all of their database's memory. */
  inTurn<T>(work: (forLarge: DuckDbDatabase) => Promise<T>): Promise<T> {
    this.forLarge ??= new DuckDbDatabase(this.storage, this.files, this.declared, true);
    const { forLarge } = this;
    const result = this.lastLarge.then(() => work(forLarge));
    this.lastLarge = result.then(
      () => undefined,
      () => undefined,
    );
    return result;
  }

  /** A path that DuckDB may write a result to. The caller deletes the file. */
  async newResultPath(): Promise<string> {
    await mkdir(this.spill.path, { recursive: true, mode: 0o700 });
    return join(this.spill.path, randomUUID());
  }

  /** Its engines must be closed first. */
  async close(): Promise<void> {
    await this.forLarge?.close();
    (await this.instance?.catch(() => undefined))?.closeSync();
    await this.spill.discard();
  }

  private async start(): Promise<DuckDBInstance> {
    const instance = await DuckDBInstance.create(':memory:', {
      ...NO_EXTENSIONS,
      ...(this.isForLarge ? FOR_LARGE_QUERIES : {}),
      temp_directory: this.spill.path,
    });
    const allowed = [...this.files.folders, this.spill.path].flatMap((folder) => [
      literal(folder),
      pathPattern(folder),
    ]);
    await runAlone(
      instance,
      `${ATHENA_DIALECT};
      set global parquet_metadata_cache = true;
      set allowed_directories = [${allowed.join(', ')}];
      set enable_external_access = false;
      set lock_configuration = true`,
    );
    return instance;
  }

  private async createView(instance: DuckDBInstance, table: Table): Promise<void> {
    const { paths, hasAllColumns } = await this.files.of(table);
    const scan = hasAllColumns
      ? tableScan(table, paths, scanOf)
      : await this.withMissingTimes(table, tableScan(table, paths, scanOfAnyShape));
    await runAlone(instance, `create view ${table.name} as ${scan}`).catch((error: unknown) => {
      // The file may be back by the next query.
      this.views.delete(table.name);
      throw new UserError(
        `The table ${table.name} cannot be read: ${messageOf(error).split('\n')[0]} ${howToRebuild(this.storage)}`,
      );
    });
  }

  /** Flights that an earlier release stored have no UTC times, so a query that uses them works them out. */
  private async withMissingTimes(table: Table, scan: string): Promise<string> {
    const zones = hasUtcTimes(table) && this.declared.find(({ name }) => name === ZONES_TABLE);
    const paths = zones ? (await this.files.of(zones)).paths : [];
    return paths.length > 0 ? withUtcTimes(scan, scanOf(paths, ZONE_COLUMNS), NO_OFFSETS) : scan;
  }
}

/** A query over a table's files, with the columns that their folders give. */
function tableScan(table: Table, paths: string[], scan: typeof scanOfAnyShape): string {
  const { period, columns } = table;
  if (!period || paths.length === 0) return scan(paths, allColumns(table));
  // DuckDB takes every folder named a=b for a column, even one above the lake.
  if (paths.every((path) => path.split('=').length === 3))
    return scan(
      paths,
      allColumns(table),
      `hive_partitioning = true, hive_types = {year: integer, ${period}: integer}`,
    );
  const withPath = [...columns, ...columnsOf({ file_path: ['varchar', ''] })];
  const inPath = (place: number): string =>
    `cast(regexp_extract(file_path, '=(\\d+)\\W\\w+=(\\d+)[^=]+$', ${place}) as integer)`;
  return `select * exclude (file_path), ${inPath(1)} as year, ${inPath(2)} as ${period}
    from (${scan(paths, withPath, "hive_partitioning = false, filename = 'file_path'")})`;
}

/** On a connection of its own, so that stopping one query cannot break what others share. */
async function runAlone(instance: DuckDBInstance, sql: string): Promise<void> {
  const connection = await instance.connect();
  await connection.run(sql).finally(() => connection.closeSync());
}
