import { pipeline, type Readable } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import {
  type AthenaClient,
  type ColumnInfo,
  GetQueryExecutionCommand,
  GetQueryResultsCommand,
  paginateGetQueryResults,
  type QueryExecution,
  StartQueryExecutionCommand,
  StopQueryExecutionCommand,
} from '@aws-sdk/client-athena';
import { GetObjectCommand, type S3Client } from '@aws-sdk/client-s3';
import { parse } from 'csv-parse';
import {
  type Engine,
  type QueryResult,
  READ_ONLY,
  type ResultColumn,
  type Row,
  wholeNumber,
  withZonelessAsText,
} from '../engines/engine.js';
import type { ColumnType } from '../schema/table.js';
import { UserError } from '../shared/errors.js';
import type { Value } from '../shared/sql.js';
import { isoTimestamp } from '../shared/timestamp.js';

const RESULT_TYPES: Record<string, ColumnType> = {
  ...Object.fromEntries(['tinyint', 'smallint', 'integer', 'int'].map((name) => [name, 'integer'])),
  ...Object.fromEntries(['real', 'float', 'double', 'decimal'].map((name) => [name, 'double'])),
  bigint: 'bigint',
  boolean: 'boolean',
  date: 'date',
  timestamp: 'timestamp',
};

/** Athena runs one statement a call, so its first word says whether it can write. */
const READS_ONLY =
  /^(?:\s|\(|--[^\r\n]*(?![^\r\n])|\/\*(?:(?!\*\/)[\s\S])*\*\/)*(select|with|values|table|show|describe)\b/i;
const ATTEMPTS = 3;
const ROWS_A_BATCH = 2000;

export interface AthenaSettings {
  workGroup: string;
  database: string;
  /** A query still running after this long is stopped. */
  timeoutMs: number;
  /** Stops the queries that are running, and lets no other start. */
  signal?: AbortSignal;
}

export class AthenaEngine implements Engine {
  bytesScanned = 0;
  hasQueried = false;

  constructor(
    private readonly clients: { athena: AthenaClient; s3: S3Client },
    private readonly settings: AthenaSettings,
  ) {}

  async query(sql: string): Promise<QueryResult> {
    if (!READS_ONLY.test(sql)) throw new UserError(READ_ONLY);
    this.hasQueried = true;
    const { QueryExecutionId, ResultConfiguration, StatementType } = await this.runToSuccess(sql);
    const { ResultSet } = await this.clients.athena.send(
      new GetQueryResultsCommand({ QueryExecutionId, MaxResults: 1 }),
    );
    const columns = withZonelessAsText(columnsOf(ResultSet?.ResultSetMetadata?.ColumnInfo ?? []), sql);
    // The file is one request however large; the API gives a thousand rows a call, but alone has SHOW's result.
    const texts =
      StatementType === 'DML'
        ? this.fromFile(ResultConfiguration?.OutputLocation ?? '')
        : this.fromPages(QueryExecutionId);
    return { columns, batches: typedBatches(texts, columns, this.settings.signal) };
  }

  private async runToSuccess(sql: string): Promise<QueryExecution> {
    for (let attempt = 1; ; attempt++) {
      const execution = await this.runOnce(sql);
      this.bytesScanned += execution.Statistics?.DataScannedInBytes ?? 0;
      const { State, StateChangeReason = 'Athena gave no reason', AthenaError } = execution.Status ?? {};
      if (State === 'SUCCEEDED') return execution;
      if (State === 'CANCELLED') {
        throw new UserError(
          `The query was cancelled: ${StateChangeReason}. If it met the scan cap, narrow it or deploy with a higher scanCapGb.`,
        );
      }
      if (!AthenaError?.Retryable || attempt === ATTEMPTS)
        throw new UserError(`The query failed. ${StateChangeReason}`);
      await sleep(500 * attempt);
    }
  }

  private async runOnce(sql: string): Promise<QueryExecution> {
    const { athena } = this.clients;
    const { workGroup, database, timeoutMs, signal } = this.settings;
    signal?.throwIfAborted();
    const start = new StartQueryExecutionCommand({
      QueryString: sql,
      WorkGroup: workGroup,
      QueryExecutionContext: { Database: database },
    });
    const { QueryExecutionId } = await athena.send(start).catch((error: Error) => {
      throw error.name === 'InvalidRequestException'
        ? new UserError(`The query failed. ${error.message}`)
        : error;
    });
    const deadline = Date.now() + timeoutMs;
    for (let pause = 100; Date.now() < deadline; pause = Math.min(2000, pause * 1.3)) {
      await sleep(pause, undefined, { signal }).catch(() => undefined);
      if (signal?.aborted) break;
      const { QueryExecution = {} } = await athena.send(new GetQueryExecutionCommand({ QueryExecutionId }));
      if (!['QUEUED', 'RUNNING'].includes(QueryExecution.Status?.State ?? '')) return QueryExecution;
    }
    await athena.send(new StopQueryExecutionCommand({ QueryExecutionId }));
    signal?.throwIfAborted();
    throw new UserError(
      `The query was stopped after ${Math.round(timeoutMs / 1000)} s (Athena query ${QueryExecutionId}).`,
    );
  }

  private async *fromFile(location: string): AsyncGenerator<(string | null)[]> {
    const [, Bucket, Key] = /^s3:\/\/([^/]+)\/(.+)$/.exec(location) ?? [];
    const { Body } = await this.clients.s3.send(new GetObjectCommand({ Bucket, Key }));
    // Athena quotes every value, so only a null is a bare empty field.
    const parser = parse({ from: 2, cast: (text, { quoting }) => (quoting || text !== '' ? text : null) });
    yield* pipeline(Body as Readable, parser, () => undefined);
  }

  private async *fromPages(QueryExecutionId: string | undefined): AsyncGenerator<(string | null)[]> {
    for await (const { ResultSet } of paginateGetQueryResults(
      { client: this.clients.athena },
      { QueryExecutionId },
    )) {
      for (const { Data = [] } of ResultSet?.Rows ?? [])
        yield Data.map(({ VarCharValue }) => VarCharValue ?? null);
    }
  }
}

/** A repeated name gets a suffix, as on DuckDB, so that a JSON object loses no column. */
function columnsOf(infos: ColumnInfo[]): ResultColumn[] {
  return infos.map(({ Name = '', Type = '' }, index) => {
    const repeats = infos.slice(0, index).filter((earlier) => earlier.Name === Name).length;
    return {
      name: repeats > 0 ? `${Name}:${repeats}` : Name,
      type: RESULT_TYPES[Type.replace(/\(.*\)$/, '')] ?? 'varchar',
    };
  });
}

function typed(text: string | null, type: ColumnType): Value {
  if (text === null || type === 'varchar' || type === 'date') return text;
  if (type === 'timestamp') return isoTimestamp(text);
  if (type === 'boolean') return text === 'true';
  return type === 'double' ? Number(text) : wholeNumber(text);
}

async function* typedBatches(
  texts: AsyncIterable<(string | null)[]>,
  columns: ResultColumn[],
  signal: AbortSignal | undefined,
): AsyncGenerator<Row[]> {
  let batch: Row[] = [];
  for await (const row of texts) {
    if (batch.push(columns.map(({ type }, index) => typed(row[index] ?? null, type))) < ROWS_A_BATCH)
      continue;
    signal?.throwIfAborted();
    yield batch;
    batch = [];
  }
  yield batch;
}
