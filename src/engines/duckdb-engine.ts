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
import { allColumns, type ColumnType, namedIn, type Table } from '../schema/table.js';
import { messageOf, UserError } from '../shared/errors.js';
import { literal, pathPattern, type Value } from '../shared/sql.js';
import { howToRebuild } from '../store/catalog.js';
import { keysOf, type Tables } from '../store/manifest.js';
import type { Storage } from '../store/storage.js';
import { ATHENA_DIALECT, inDuckDbDialect } from './athena-dialect.js';
import { type Engine, type QueryResult, READ_ONLY, type Row, wholeNumber } from './engine.js';
import { NO_EXTENSIONS, scanOfAnyShape } from './workbench.js';

const RESULT_TYPES: Record<string, ColumnType> = {
  ...Object.fromEntries(
    ['TINYINT', 'SMALLINT', 'INTEGER', 'UTINYINT', 'USMALLINT'].map((id) => [id, 'integer']),
  ),
  ...Object.fromEntries(['BIGINT', 'HUGEINT', 'UINTEGER', 'UBIGINT', 'UHUGEINT'].map((id) => [id, 'bigint'])),
  ...Object.fromEntries(['FLOAT', 'DOUBLE', 'DECIMAL'].map((id) => [id, 'double'])),
  BOOLEAN: 'boolean',
  DATE: 'date',
};

const LISTS_TABLES = /\b(show|information_schema|duckdb_\w+|sqlite_\w+|pg_\w+|query|query_table)\b/i;

/** Queries one state of a local lake. It can read the curated files and nothing else, and can write nothing. */
export class DuckDbEngine implements Engine {
  private instance: Promise<DuckDBInstance> | undefined;
  private readonly connections: DuckDBConnection[] = [];
  private readonly views = new Map<string, Promise<unknown>>();
  private readonly spillFolder = join(tmpdir(), `airlake-${randomUUID()}`);

  constructor(
    private readonly storage: Storage,
    private readonly tables: Tables,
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
      const statements = await connection.extractStatements(await inDuckDbDialect(connection, sql));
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
      throw explained(error);
    }
  }

  async close(): Promise<void> {
    for (const connection of this.connections) connection.closeSync();
    (await this.instance)?.closeSync();
    await rm(this.spillFolder, { recursive: true, force: true });
  }

  private async start(): Promise<DuckDBInstance> {
    const instance = await DuckDBInstance.create(':memory:', {
      ...NO_EXTENSIONS,
      temp_directory: this.spillFolder,
    });
    const connection = await instance.connect();
    this.connections.push(connection);
    const curated = this.storage.locationOf('curated/');
    await connection.run(`
      ${ATHENA_DIALECT};
      set allowed_directories = [${literal(curated)}, ${pathPattern(curated)}];
      set enable_external_access = false;
      set lock_configuration = true`);
    return instance;
  }

  private async createView(connection: DuckDBConnection, table: Table): Promise<void> {
    const paths = keysOf(this.tables, table.name).map((key) => this.storage.locationOf(key));
    const scan = scanOfAnyShape(
      paths,
      allColumns(table),
      table.period && `hive_partitioning = true, hive_types = {year: integer, ${table.period}: integer}`,
    );
    await connection.run(`create view ${table.name} as ${scan}`).catch((error: unknown) => {
      throw new UserError(
        `The table ${table.name} cannot be read: ${messageOf(error).split('\n')[0]} ${howToRebuild(this.storage)}`,
      );
    });
  }
}

function explained(error: unknown): UserError {
  if (error instanceof UserError) return error;
  const message = messageOf(error).replace(/^Failed to extract statements: /, '');
  if (/Can only (update|delete from) base table|is not an? table|Cannot change configuration/.test(message)) {
    return new UserError(READ_ONLY);
  }
  if (message.startsWith('Permission Error')) {
    return new UserError(
      "A query can read the lake's tables but no other file, and is read-only. To save a result, use --out.",
    );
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
  return type === 'double' ? Number(value.toString()) : value.toString();
}
