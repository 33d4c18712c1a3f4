import {
  BOOLEAN,
  DOUBLE,
  type DuckDBConnection,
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
  private readonly scanner: RowScanner;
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
    const [source, handBack] = [this.tableFunction(), this.scalarFunction()];
    connection.registerTableFunction(source);
    connection.registerScalarFunction(handBack);
    try {
      const result = await query();
      if (this.failure) throw this.failure.error;
      return result;
    } finally {
      source.destroySync();
      handBack.destroySync();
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

  private tableFunction(): DuckDBTableFunction {
    const { batch, columns } = this.scanner;
    return DuckDBTableFunction.create({
      name: this.source,
      bindFunction(info) {
        for (const [name, type] of columns) info.addResultColumn(name, VECTOR_TYPES[type]);
        info.setCardinality(STATED_ROWS, false);
      },
      initFunction: (info) => info.setMaxThreads(THREADS),
      mainFunction: (_, chunk) => {
        try {
          if (batch.size === 0 && !this.hasEnded && this.goesOn()) this.fill();
          batch.moveTo(chunk);
        } catch (error) {
          // DuckDB would keep only the message, and a refusal must stay one.
          this.failure ??= { error };
          this.hasEnded = true;
          batch.size = 0;
        }
      },
    });
  }

  private scalarFunction(): DuckDBScalarFunction {
    return DuckDBScalarFunction.create({
      name: this.handBack,
      parameterTypes: [DOUBLE],
      returnType: BOOLEAN,
      volatile: true,
      mainFunction: (_, input, output) => {
        for (const [row, line] of input.getColumnValues(0).entries()) {
          if (line !== 0) this.handedBack.push(Number(line));
          output.setItem(row, false);
        }
        output.flush();
      },
    });
  }
}
