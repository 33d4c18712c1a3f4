import { randomUUID } from 'node:crypto';
import { mkdir, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { type DuckDBConnection, DuckDBInstance, type DuckDBResult, StatementType } from '@duckdb/node-api';
import { hasUtcTimes, NO_OFFSETS, withUtcTimes, ZONES_TABLE } from '../datasets/utc-times.js';
import { allColumns, columnsOf, namedIn, type Table } from '../schema/table.js';
import { THREADS } from '../shared/concurrency.js';
import { messageOf, UserError } from '../shared/errors.js';
import { deleteIfInterrupted } from '../shared/interruption.js';
import { literal, pathPattern } from '../shared/sql.js';
import { howToRebuild } from '../store/catalog.js';
import type { Storage } from '../store/storage.js';
import { ATHENA_DIALECT, inDuckDbDialect, inUsersWords } from './athena-dialect.js';
import { batchesOf, typed } from './duckdb-results.js';
import {
  type Engine,
  type QueryOptions,
  type QueryResult,
  READ_ONLY,
  type ResultColumn,
  type Row,
  withZonelessAsText,
} from './engine.js';
import { isOnlyQueries, READS_ONLY_THE_LAKE } from './read-only.js';
import { ZONE_COLUMNS } from './time-zones.js';
import { castList, NO_EXTENSIONS, parquetOptions, scanOf, scanOfAnyShape } from './workbench.js';

const LISTS_TABLES = /\b(show|information_schema|duckdb_\w+|sqlite_\w+|pg_\w+|query|query_table)\b/i;

/** With Node's share, and what DuckDB does not count, this stays under 1 GB. */
const FOR_LARGE_QUERIES = { memory_limit: '500MB', threads: String(THREADS) };

const INTERRUPT_EVERY_MS = 20;

/** Where the tables' Parquet files are. */
export interface TableFiles {
  /** All of them are below these folders. */
  folders: string[];
  of(table: Table): Promise<{ paths: string[]; hasAllColumns: boolean }>;
}

/** Queries one state of a local lake. It can read the curated files and nothing else, and can write nothing. */
export class DuckDbEngine implements Engine {
  private instance: Promise<DuckDBInstance> | undefined;
  /** A second engine, because a limit on memory is one on all of an instance's queries. */
  private forLarge: DuckDbEngine | undefined;
  private lastLarge: Promise<unknown> = Promise.resolve();
  private readonly connections: DuckDBConnection[] = [];
  private readonly running = new Set<Promise<unknown>>();
  private isClosed = false;
  private readonly views = new Map<string, Promise<unknown>>();
  private readonly spillFolder = join(tmpdir(), `airlake-${randomUUID()}`);
  private readonly forgetSpill = deleteIfInterrupted(this.spillFolder);

  constructor(
    private readonly storage: Storage,
    private readonly files: TableFiles,
    private readonly declared: readonly Table[],
    private readonly isForLarge = false,
  ) {}

  query(sql: string, { isLarge }: QueryOptions = {}): Promise<QueryResult> {
    if (!isLarge || this.isClosed) return this.whileOpen(() => this.run(sql));
    this.forLarge ??= new DuckDbEngine(this.storage, this.files, this.declared, true);
    const { forLarge } = this;
    // One at a time, as each needs all of that memory.
    const result = this.lastLarge.then(() => forLarge.query(sql));
    this.lastLarge = result.catch(() => undefined);
    return result;
  }

  /** DuckDB crashes or hangs when it is closed under a running call, so `close` must know of each. */
  private async whileOpen<T>(call: () => Promise<T>): Promise<T> {
    if (this.isClosed) throw new Error('The query was stopped, as its lake is no longer being read.');
    const result = call();
    this.running.add(result);
    return result.finally(() => this.running.delete(result));
  }

  private rowsOf(result: DuckDBResult, columns: ResultColumn[]): AsyncGenerator<Row[]> {
    return batchesOf(() => this.whileOpen(() => result.fetchChunk()), columns);
  }

  private async run(sql: string): Promise<QueryResult> {
    this.instance ??= this.start();
    const connection = await (await this.instance).connect();
    this.connections.push(connection);
    // A view costs a look at its files, so only those that the query may use are made.
    for (const table of LISTS_TABLES.test(sql) ? this.declared : namedIn(sql, this.declared)) {
      if (!this.views.has(table.name)) this.views.set(table.name, this.createView(connection, table));
      await this.views.get(table.name);
    }
    try {
      const text = await inDuckDbDialect(connection, sql);
      if (!(await isOnlyQueries(connection, text))) throw new UserError(READ_ONLY);
      const statements = await connection.extractStatements(text);
      const statement = statements.count === 1 ? await statements.prepare(0) : undefined;
      if (statement?.statementType !== StatementType.SELECT) throw new UserError(READ_ONLY);
      if (this.isForLarge) {
        const names = Array.from({ length: statement.columnCount }, (_, index) =>
          statement.columnName(index),
        );
        return await this.throughFile(connection, text, withZonelessAsText(typed(names, statement), sql));
      }
      // Not streamed: the binding takes an error in mid-stream for the end of the rows.
      const result = await statement.run();
      const columns = withZonelessAsText(typed(result.deduplicatedColumnNames(), result), sql);
      return { columns, batches: this.rowsOf(result, columns) };
    } catch (error) {
      throw explained(error, sql);
    }
  }

  /** The query runs to its end into a file, so that an error is seen and the rows need not fit in memory. */
  private async throughFile(
    connection: DuckDBConnection,
    text: string,
    columns: ResultColumn[],
  ): Promise<QueryResult> {
    const path = join(this.spillFolder, `${randomUUID()}.parquet`);
    const { rowsChanged: rows } = await connection.run(
      `copy (select ${castList(columns)} from (${text}\n)) to ${literal(path)} (${parquetOptions({ columns: [] })})`,
    );
    const streamed = this.rowsOf(await connection.stream(scanOf([path], columns)), columns);
    async function* batches(): AsyncGenerator<Row[]> {
      let read = 0;
      for await (const batch of streamed) {
        read += batch.length;
        yield batch;
      }
      if (read !== rows) throw new Error(`The result has ${rows} rows, but only ${read} could be read back.`);
    }
    return { columns, batches: batches(), parquet: { path, rows } };
  }

  async close(): Promise<void> {
    this.isClosed = true;
    await this.forLarge?.close();
    // A query is several statements, and an interruption between two of them is lost.
    const interrupter = setInterval(() => {
      for (const connection of this.connections) connection.interrupt();
    }, INTERRUPT_EVERY_MS);
    await Promise.allSettled(this.running);
    clearInterval(interrupter);
    for (const connection of this.connections) connection.closeSync();
    (await this.instance)?.closeSync();
    await rm(this.spillFolder, { recursive: true, force: true }).finally(this.forgetSpill);
  }

  private async start(): Promise<DuckDBInstance> {
    if (this.isForLarge) await mkdir(this.spillFolder, { mode: 0o700 });
    const instance = await DuckDBInstance.create(':memory:', {
      ...NO_EXTENSIONS,
      ...(this.isForLarge ? FOR_LARGE_QUERIES : {}),
      temp_directory: this.spillFolder,
    });
    const connection = await instance.connect();
    this.connections.push(connection);
    const allowed = [...this.files.folders, ...(this.isForLarge ? [this.spillFolder] : [])].flatMap(
      (folder) => [literal(folder), pathPattern(folder)],
    );
    await connection.run(`
      ${ATHENA_DIALECT};
      set allowed_directories = [${allowed.join(', ')}];
      set enable_external_access = false;
      set lock_configuration = true`);
    return instance;
  }

  private async createView(connection: DuckDBConnection, table: Table): Promise<void> {
    const { paths, hasAllColumns } = await this.files.of(table);
    const scan = hasAllColumns
      ? tableScan(table, paths, scanOf)
      : await this.withMissingTimes(table, tableScan(table, paths, scanOfAnyShape));
    await connection.run(`create view ${table.name} as ${scan}`).catch((error: unknown) => {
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

function explained(error: unknown, sql: string): UserError {
  if (error instanceof UserError) return error;
  const message = inUsersWords(
    messageOf(error)
      .replace(/^Failed to extract statements: /, '')
      .replaceAll('\t', '  '),
    sql,
  );
  if (/Can only (update|delete from) base table|is not an? table|Cannot change configuration/.test(message)) {
    return new UserError(READ_ONLY);
  }
  if (message.startsWith('Permission Error')) {
    return new UserError(READS_ONLY_THE_LAKE);
  }
  const hint = /Table with name/.test(message) ? '\n`airlake status` lists the tables.' : '';
  return new UserError(`The query failed. ${message}${hint}`);
}
