import { randomUUID } from 'node:crypto';
import { rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import {
  type DuckDBConnection,
  DuckDBInstance,
  type DuckDBResult,
  DuckDBTypeId,
  type DuckDBValue,
  StatementType,
} from '@duckdb/node-api';
import { allColumns, type ColumnType, columnsOf, namedIn, type Table } from '../schema/table.js';
import { messageOf, UserError } from '../shared/errors.js';
import { deleteIfInterrupted } from '../shared/interruption.js';
import { literal, pathPattern, type Value } from '../shared/sql.js';
import { isoTimestamp } from '../shared/timestamp.js';
import { howToRebuild } from '../store/catalog.js';
import type { Storage } from '../store/storage.js';
import { ATHENA_DIALECT, inDuckDbDialect, inUsersWords, printed } from './athena-dialect.js';
import { type Engine, type QueryResult, READ_ONLY, type Row, wholeNumber } from './engine.js';
import { isOnlyQueries, READS_ONLY_THE_LAKE } from './read-only.js';
import { NO_EXTENSIONS, scanOf, scanOfAnyShape } from './workbench.js';

const RESULT_TYPES: Record<string, ColumnType> = {
  ...Object.fromEntries(
    ['TINYINT', 'SMALLINT', 'INTEGER', 'UTINYINT', 'USMALLINT'].map((id) => [id, 'integer']),
  ),
  ...Object.fromEntries(['BIGINT', 'HUGEINT', 'UINTEGER', 'UBIGINT', 'UHUGEINT'].map((id) => [id, 'bigint'])),
  ...Object.fromEntries(['FLOAT', 'DOUBLE', 'DECIMAL'].map((id) => [id, 'double'])),
  ...Object.fromEntries(['', '_S', '_MS', '_NS'].map((unit) => [`TIMESTAMP${unit}`, 'timestamp'])),
  BOOLEAN: 'boolean',
  DATE: 'date',
};

const LISTS_TABLES = /\b(show|information_schema|duckdb_\w+|sqlite_\w+|pg_\w+|query|query_table)\b/i;

/** Where the tables' Parquet files are. */
export interface TableFiles {
  /** All of them are below these folders. */
  folders: string[];
  of(table: Table): Promise<{ paths: string[]; hasAllColumns: boolean }>;
}

/** Queries one state of a local lake. It can read the curated files and nothing else, and can write nothing. */
export class DuckDbEngine implements Engine {
  private instance: Promise<DuckDBInstance> | undefined;
  private readonly connections: DuckDBConnection[] = [];
  private readonly views = new Map<string, Promise<unknown>>();
  private readonly spillFolder = join(tmpdir(), `airlake-${randomUUID()}`);
  private readonly forgetSpill = deleteIfInterrupted(this.spillFolder);

  constructor(
    private readonly storage: Storage,
    private readonly files: TableFiles,
    private readonly declared: readonly Table[],
  ) {}

  async query(sql: string): Promise<QueryResult> {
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
      // Not streamed: the binding takes an error in mid-stream for the end of the rows.
      const result = await statement.run();
      const columns = result.deduplicatedColumnNames().map((name, index) => ({
        name,
        type: RESULT_TYPES[DuckDBTypeId[result.columnTypeId(index)]] ?? 'varchar',
      }));
      return {
        columns,
        batches: batchesOf(
          result,
          columns.map(({ type }) => type),
        ),
      };
    } catch (error) {
      throw explained(error, sql);
    }
  }

  async close(): Promise<void> {
    for (const connection of this.connections) connection.closeSync();
    (await this.instance)?.closeSync();
    await rm(this.spillFolder, { recursive: true, force: true }).finally(this.forgetSpill);
  }

  private async start(): Promise<DuckDBInstance> {
    const instance = await DuckDBInstance.create(':memory:', {
      ...NO_EXTENSIONS,
      temp_directory: this.spillFolder,
    });
    const connection = await instance.connect();
    this.connections.push(connection);
    const allowed = this.files.folders.flatMap((folder) => [literal(folder), pathPattern(folder)]);
    await connection.run(`
      ${ATHENA_DIALECT};
      set allowed_directories = [${allowed.join(', ')}];
      set enable_external_access = false;
      set lock_configuration = true`);
    return instance;
  }

  private async createView(connection: DuckDBConnection, table: Table): Promise<void> {
    const { paths, hasAllColumns } = await this.files.of(table);
    const scan = tableScan(table, paths, hasAllColumns ? scanOf : scanOfAnyShape);
    await connection.run(`create view ${table.name} as ${scan}`).catch((error: unknown) => {
      throw new UserError(
        `The table ${table.name} cannot be read: ${messageOf(error).split('\n')[0]} ${howToRebuild(this.storage)}`,
      );
    });
  }
}

/** A query over a table's files, with the columns that their folders give. */
function tableScan(table: Table, paths: string[], scan: typeof scanOf): string {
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

async function* batchesOf(result: DuckDBResult, types: ColumnType[]): AsyncGenerator<Row[]> {
  for await (const chunk of result) {
    yield chunk.getRows().map((row) => row.map((value, index) => plain(value, types[index])));
  }
}

function plain(value: DuckDBValue, type: ColumnType | undefined): Value {
  if (typeof value === 'bigint') return wholeNumber(value);
  if (typeof value !== 'object' || value === null) return value;
  if (type === 'timestamp') return isoTimestamp(value.toString());
  return type === 'double' ? Number(value.toString()) : printed(value);
}
