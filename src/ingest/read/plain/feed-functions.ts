import {
  DOUBLE,
  type DuckDBConnection,
  DuckDBScalarFunction,
  DuckDBTableFunction,
  INTEGER,
} from '@duckdb/node-api';
import { THREADS } from '../../../shared/concurrency.js';
import type { PlainFeed } from './plain-feed.js';
import { ReadAhead } from './read-ahead.js';
import { type RowBatch, VECTOR_TYPES } from './row-batch.js';

/** Far more than any table that the rows are joined to, so that DuckDB never holds them all in memory. */
const STATED_ROWS = 1e9;

let feedsMade = 0;

/** The functions by which SQL reaches a feed, until `close`. */
export class FeedFunctions {
  /** A table function of a run's number that gives its rows. */
  readonly source = `plain_rows_${++feedsMade}`;
  /** A function of `line` that notes the row as having failed a check, and gives 0. */
  readonly handBack = `hand_back_${feedsMade}`;
  readonly handedBack: number[] = [];
  private readonly functions = [this.tableFunction(), this.scalarFunction()] as const;
  private readonly spare: RowBatch[] = [];
  private open: { run: number; rows: ReadAhead; onDrained(): void } | undefined;

  constructor(
    connection: DuckDBConnection,
    private readonly columns: PlainFeed['columns'],
  ) {
    connection.registerTableFunction(this.functions[0]);
    connection.registerScalarFunction(this.functions[1]);
  }

  /** Gives the feed's current run this number, and settles when its last row has been taken. */
  async offer(feed: PlainFeed, run: number): Promise<void> {
    const rows = new ReadAhead(feed, this.spare);
    await new Promise<void>((onDrained) => {
      this.open = { run, rows, onDrained };
    });
    rows.throwIfFailed();
  }

  /** DuckDB keeps the functions for as long as it lives, and must not keep the scanner's memory with them. */
  close(): void {
    this.open?.rows.stop();
    this.spare.length = 0;
    this.open = undefined;
    for (const made of this.functions) made.destroySync();
  }

  private tableFunction(): DuckDBTableFunction {
    return DuckDBTableFunction.create({
      name: this.source,
      parameterTypes: [INTEGER],
      bindFunction: (info) => {
        info.setBindData({ run: info.getParameter(0) });
        for (const [column, type] of this.columns) info.addResultColumn(column, VECTOR_TYPES[type]);
        info.setCardinality(STATED_ROWS, false);
      },
      initFunction: (info) => info.setMaxThreads(THREADS),
      mainFunction: (info, chunk) => {
        const { open } = this;
        if (!open || (info.bindData as { run: number }).run !== open.run) return;
        open.rows.supply(chunk);
        if (chunk.rowCount > 0) return;
        this.open = undefined;
        open.onDrained();
      },
    });
  }

  private scalarFunction(): DuckDBScalarFunction {
    return DuckDBScalarFunction.create({
      name: this.handBack,
      parameterTypes: [DOUBLE],
      returnType: INTEGER,
      volatile: true,
      mainFunction: (_, input, output) => {
        for (const [row, line] of input.getColumnValues(0).entries()) {
          if (line !== 0) this.handedBack.push(Number(line));
          output.setItem(row, 0);
        }
        output.flush();
      },
    });
  }
}
