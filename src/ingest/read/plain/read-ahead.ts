import type { DuckDBDataChunk } from '@duckdb/node-api';
import type { PlainFeed } from './plain-feed.js';
import { RowBatch } from './row-batch.js';

/** Scanning goes on until so many batches wait, and starts again at half. A thread that often sleeps leaves a core idle. */
const MOST_WAITING = 32;

/** Scans one run of a feed while DuckDB is busy with its earlier batches. */
export class ReadAhead {
  private readonly waiting: RowBatch[] = [];
  private turn: NodeJS.Immediate | undefined;
  private isScanned = false;
  private failure: { error: unknown } | undefined;

  /** `spare` holds empty batches, which serve one run after another. */
  constructor(
    private readonly feed: PlainFeed,
    private readonly spare: RowBatch[],
  ) {
    this.scanSoon();
  }

  /** Leaves the chunk empty at the end of the run, or after a failure. */
  supply(chunk: DuckDBDataChunk): void {
    if (this.waiting.length === 0) this.scanBatch();
    const batch = this.waiting.shift();
    if (!batch) return;
    batch.moveTo(chunk);
    this.spare.push(batch);
    if (this.waiting.length <= MOST_WAITING / 2) this.scanSoon();
  }

  /** DuckDB would keep only an error's message, and a refusal must stay one. So the query ends early, and this throws. */
  throwIfFailed(): void {
    if (this.failure) throw this.failure.error;
  }

  stop(): void {
    this.isScanned = true;
    this.waiting.length = 0;
  }

  private scanSoon(): void {
    if (this.isScanned) return;
    this.turn ??= setImmediate(() => {
      this.turn = undefined;
      this.scanBatch();
      if (this.waiting.length < MOST_WAITING) this.scanSoon();
    });
  }

  private scanBatch(): void {
    if (this.isScanned) return;
    try {
      const next = this.feed.nextBatch();
      if (!next) {
        this.isScanned = true;
        return;
      }
      const batch = this.spare.pop() ?? new RowBatch(next.types);
      next.passAllTo(batch);
      this.waiting.push(batch);
    } catch (error) {
      this.failure = { error };
      this.stop();
    }
  }
}
