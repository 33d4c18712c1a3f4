import { rm } from 'node:fs/promises';
import {
  type DuckDBConnection,
  type DuckDBMaterializedResult,
  type DuckDBResult,
  StatementType,
} from '@duckdb/node-api';
import { isDiskFull, messageOf, UserError } from '../shared/errors.js';
import { moveFile } from '../shared/files.js';
import { literal } from '../shared/sql.js';
import { inDuckDbDialect, inUsersWords } from './athena-dialect.js';
import { type CopySource, copySource } from './duckdb-copy.js';
import type { DuckDbDatabase } from './duckdb-database.js';
import { batchesOf, typed, withDistinctNames } from './duckdb-results.js';
import {
  type Copier,
  type Engine,
  type QueryOptions,
  type QueryResult,
  READ_ONLY,
  type ResultColumn,
  type Row,
  withZonelessAsText,
} from './engine.js';
import { isOnlyQueries, READS_ONLY_THE_LAKE } from './read-only.js';
import { castList, parquetOptions, scanOf } from './workbench.js';

const INTERRUPT_EVERY_MS = 20;
const STOPPED = 'The query was stopped, as its lake is no longer being read.';

interface Session {
  database: DuckDbDatabase;
  connection: DuckDBConnection;
  /** The query as the user wrote it. */
  sql: string;
}

/** The queries of one piece of work. Closing it stops them and frees their results; the database stays open. */
export class DuckDbEngine implements Engine {
  private readonly connections: DuckDBConnection[] = [];
  private readonly streaming: DuckDBConnection[] = [];
  private readonly resultFiles: string[] = [];
  private readonly running = new Set<Promise<unknown>>();
  /** Each ends a large query's wait for its turn. */
  private readonly waiting = new Set<(error: Error) => void>();
  private closing: Promise<void> | undefined;

  constructor(private readonly database: DuckDbDatabase) {}

  query(sql: string, options: QueryOptions = {}): Promise<QueryResult> {
    const runOn = (database: DuckDbDatabase): Promise<QueryResult> =>
      this.whileOpen(() => this.run(database, sql, options));
    if (!options.isLarge || this.closing) return runOn(this.database);
    return new Promise((resolve, reject) => {
      this.waiting.add(reject);
      this.database.inTurn(runOn).then(resolve, reject);
    });
  }

  /** DuckDB crashes or hangs when it is closed under a running call, so `close` must know of each. */
  private async whileOpen<T>(call: () => Promise<T>): Promise<T> {
    if (this.closing) throw new Error(STOPPED);
    const result = call();
    this.running.add(result);
    return result.finally(() => this.running.delete(result));
  }

  private rowsOf(result: DuckDBResult, columns: ResultColumn[]): AsyncGenerator<Row[]> {
    return batchesOf(() => this.whileOpen(() => result.fetchChunk()), columns);
  }

  private async *rowsOnceRun(
    run: () => Promise<DuckDBResult>,
    columns: ResultColumn[],
    sql: string,
  ): AsyncGenerator<Row[]> {
    const result = await this.whileOpen(() => run().catch((error) => Promise.reject(explained(error, sql))));
    yield* this.rowsOf(result, columns);
  }

  private async run(
    database: DuckDbDatabase,
    sql: string,
    { isLarge, parts, mostRows, isLazy }: QueryOptions,
  ): Promise<QueryResult> {
    const connection = await database.connectFor(sql);
    this.connections.push(connection);
    try {
      const text = await inDuckDbDialect(connection, sql);
      if (!(await isOnlyQueries(connection, text))) throw new UserError(READ_ONLY);
      const statements = await connection.extractStatements(text);
      const statement = statements.count === 1 ? await statements.prepare(0) : undefined;
      if (statement?.statementType !== StatementType.SELECT) throw new UserError(READ_ONLY);
      const names = Array.from({ length: statement.columnCount }, (_, index) => statement.columnName(index));
      const planned = withZonelessAsText(typed(names, statement), sql);
      const session = { database, connection, sql };
      if (isLarge)
        return await this.throughFile(
          session,
          parts ? await this.joined(session, parts, planned) : text,
          planned,
        );
      // A subquery would give a repeated name another suffix.
      const isCut =
        mostRows !== undefined && new Set(names.map((name) => name.toLowerCase())).size === names.length;
      // Not streamed: the binding takes an error in mid-stream for the end of the rows.
      const run = async (): Promise<DuckDBMaterializedResult> =>
        (isCut && (await this.startOf(connection, text, mostRows))) || statement.run();
      if (isLazy && statement.parameterCount === 0) {
        const columns = withDistinctNames(planned);
        const copier = this.copierOf(session, copySource(text, columns, statement));
        return { columns, batches: this.rowsOnceRun(run, columns, sql), copier };
      }
      const result = await run();
      const columns = withDistinctNames(withZonelessAsText(typed(result.columnNames(), result), sql));
      return { columns, batches: this.rowsOf(result, columns), rowCount: result.rowCount };
    } catch (error) {
      throw explained(error, sql);
    }
  }

  /** Undefined if that fails: a pragma cannot be a subquery, and an error should quote the query as it was written. */
  private startOf(
    connection: DuckDBConnection,
    text: string,
    rows: number,
  ): Promise<DuckDBMaterializedResult | undefined> {
    return connection
      .run(`select * from (${text.replace(/[;\s]+$/, '')}\n) limit ${rows}`)
      .catch((error: unknown) => {
        if (this.closing) throw error;
        return undefined;
      });
  }

  private copierOf(
    { database, connection, sql }: Session,
    source: CopySource | undefined,
  ): Copier | undefined {
    if (!source) return undefined;
    const copy: Copier['copy'] = async (selectList, options, path) => {
      const own = await database.newResultPath();
      this.resultFiles.push(own);
      const statement = await connection
        .prepare(`copy (${source.from} select ${selectList.join(', ')}) to ${literal(own)} (${options})`)
        // A pragma cannot be a subquery.
        .catch(() => undefined);
      const result = await statement?.run().catch((error) => Promise.reject(explained(error, sql)));
      if (result) await moveFile(own, path);
      return result?.rowsChanged;
    };
    return { columns: source.columns, copy: (...call) => this.whileOpen(() => copy(...call)) };
  }

  private async saved(
    { database, connection }: Session,
    text: string,
    columns: ResultColumn[],
  ): Promise<{ path: string; rows: number }> {
    const path = await database.newResultPath();
    this.resultFiles.push(path);
    const { rowsChanged: rows } = await connection.run(
      `copy (select ${castList(columns)} from (${text}\n)) to ${literal(path)} (${parquetOptions({ columns: [] })})`,
    );
    return { path, rows };
  }

  /** Runs each part, and returns a query for all their rows. */
  private async joined(session: Session, parts: string[], columns: ResultColumn[]): Promise<string> {
    const paths: string[] = [];
    for (const part of parts) {
      if (this.closing) throw new Error(STOPPED);
      paths.push((await this.saved(session, await inDuckDbDialect(session.connection, part), columns)).path);
    }
    return scanOf(paths, columns);
  }

  /** The query runs to its end into a file, so that an error is seen and the rows need not fit in memory. */
  private async throughFile(session: Session, text: string, columns: ResultColumn[]): Promise<QueryResult> {
    const { database, connection } = session;
    const { path, rows } = await this.saved(session, text, columns);
    const scan = scanOf([path], columns);
    const stream = await connection.stream(scan);
    this.streaming.push(connection);
    const streamed = this.rowsOf(stream, columns);
    async function* batches(): AsyncGenerator<Row[]> {
      let read = 0;
      for await (const batch of streamed) {
        read += batch.length;
        yield batch;
      }
      if (read !== rows) throw new Error(`The result has ${rows} rows, but only ${read} could be read back.`);
    }
    // A statement would end the stream on its connection.
    const second = await database.connectFor('');
    this.connections.push(second);
    const copier = this.copierOf({ ...session, connection: second }, copySource(scan, columns, stream));
    return { columns, batches: batches(), rowCount: rows, parquet: { path, rows }, copier };
  }

  close(): Promise<void> {
    this.closing ??= this.stop();
    return this.closing;
  }

  private async stop(): Promise<void> {
    for (const giveUp of this.waiting) giveUp(new Error(STOPPED));
    // A query is several statements, and an interruption between two of them is lost.
    const interrupter = setInterval(() => {
      for (const connection of this.connections) connection.interrupt();
    }, INTERRUPT_EVERY_MS);
    await Promise.allSettled(this.running);
    clearInterval(interrupter);
    // A stream that was not read to its end keeps its file open until the next statement, even on a closed connection.
    await Promise.allSettled(this.streaming.map((connection) => connection.run('select 1')));
    for (const connection of this.connections) connection.closeSync();
    for (const path of this.resultFiles) await rm(path, { force: true });
  }
}

function explained(error: unknown, sql: string): unknown {
  if (error instanceof UserError || (isDiskFull(error) && messageOf(error).includes('IO Error')))
    return error;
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
