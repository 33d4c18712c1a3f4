import {
  BOOLEAN,
  DOUBLE,
  type DuckDBConnection,
  type DuckDBDataChunk,
  DuckDBScalarFunction,
  DuckDBTableFunction,
} from '@duckdb/node-api';
import { THREADS } from '../../../shared/concurrency.js';
import type { FilePass } from '../file-pass.js';
import type { Notation } from '../notation.js';
import { BATCH_ROWS, VECTOR_TYPES } from './row-batch.js';
import { RowScanner } from './row-scanner.js';

/** A batch ends after so many other lines, so that the process stays awake however few rows are plain. */
const MOST_OTHER_LINES = 256;
/** Far more than any table that the rows are joined to, so that DuckDB never holds them all in memory. */
const STATED_ROWS = 1e9;

let feedsMade = 0;

/** Feeds a pass's plain rows to DuckDB as it asks for them. Every other line goes to the pass's numbered rows. */
export class PlainFeed {
  /** A table function: the fields in the file, `line`, `untidy` and `mends`. */
  readonly source = `plain_rows_${++feedsMade}`;
  /** A function of `line` that notes the row as having failed a check, and gives false. */
  readonly handBack = `hand_back_${feedsMade}`;
  readonly handedBack: number[] = [];
  readonly scanner: RowScanner;
  private hasEnded = false;
  private failure: { error: unknown } | undefined;

  /** `goesOn` is asked before each batch. */
  constructor(
    private readonly pass: FilePass,
    notation: Notation,
    private readonly goesOn: () => boolean,
  ) {
    this.scanner = new RowScanner(pass, notation);
  }

  /** Reads the first batch, and says if a query has anything to do. */
  start(): boolean {
    this.fill();
    return this.scanner.batch.size > 0;
  }

  /** Runs the one query that uses `source` and `handBack`. */
  async during<T>(connection: DuckDBConnection, query: () => Promise<T>): Promise<T> {
    // DuckDB keeps the functions for as long as it lives, and must not keep the scanner's memory with them.
    const lent: Lent = { feed: this };
    const [source, handBack] = [tableFunctionOf(this.source, lent), scalarFunctionOf(this.handBack, lent)];
    connection.registerTableFunction(source);
    connection.registerScalarFunction(handBack);
    try {
      const result = await query();
      if (this.failure) throw this.failure.error;
      return result;
    } finally {
      lent.feed = undefined;
      source.destroySync();
      handBack.destroySync();
    }
  }

  supply(chunk: DuckDBDataChunk): void {
    const { batch } = this.scanner;
    try {
      if (batch.size === 0 && !this.hasEnded && this.goesOn()) this.fill();
      batch.moveTo(chunk);
    } catch (error) {
      // DuckDB would keep only the message, and a refusal must stay one.
      this.failure ??= { error };
      this.hasEnded = true;
      batch.size = 0;
    }
  }

  private fill(): void {
    const { pass, scanner } = this;
    const { cursor, records, numbered } = pass;
    let otherLines = 0;
    while (!this.hasEnded && scanner.batch.size < BATCH_ROWS && otherLines < MOST_OTHER_LINES) {
      // The scanner knows only the columns of the first header.
      if (!cursor.hasLine() || numbered.sections.length > 1) this.hasEnded = true;
      else if (records.expectsFirstLayout() && scanner.takeRow()) records.hasSeenRow = true;
      else {
        pass.numberNext();
        otherLines++;
      }
    }
    if (this.hasEnded) scanner.report();
    else if (scanner.batch.size === 0) scanner.addPlaceholder();
    pass.onProgress();
  }
}

interface Lent {
  feed: PlainFeed | undefined;
}

function tableFunctionOf(name: string, lent: Lent): DuckDBTableFunction {
  return DuckDBTableFunction.create({
    name,
    bindFunction(info) {
      for (const [column, type] of lent.feed?.scanner.columns ?? [])
        info.addResultColumn(column, VECTOR_TYPES[type]);
      info.setCardinality(STATED_ROWS, false);
    },
    initFunction: (info) => info.setMaxThreads(THREADS),
    mainFunction: (_, chunk) => lent.feed?.supply(chunk),
  });
}

function scalarFunctionOf(name: string, lent: Lent): DuckDBScalarFunction {
  return DuckDBScalarFunction.create({
    name,
    parameterTypes: [DOUBLE],
    returnType: BOOLEAN,
    volatile: true,
    mainFunction(_, input, output) {
      for (const [row, line] of input.getColumnValues(0).entries()) {
        if (line !== 0) lent.feed?.handedBack.push(Number(line));
        output.setItem(row, false);
      }
      output.flush();
    },
  });
}
