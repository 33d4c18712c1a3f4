import type { Rows } from '../engines/engine.js';

const MOST_BYTES = 60_000_000;
const BYTES_A_CELL = 24;
/** What a result costs beside its cells: its key, its SQL and its notes. */
const OVERHEAD_BYTES = 20_000;

function bytesOf({ rows }: Rows): number {
  let bytes = OVERHEAD_BYTES;
  for (const row of rows)
    for (const value of row) bytes += BYTES_A_CELL + (typeof value === 'string' ? value.length : 0);
  return bytes;
}

/** The latest results, so that Back, the next page, another order and a download need no query. */
export class Memo {
  /** Least recently used first. */
  private readonly entries = new Map<string, { result: Rows; bytes: number }>();
  private bytes = 0;

  get(key: string): Rows | undefined {
    const entry = this.entries.get(key);
    if (entry && this.entries.delete(key)) this.entries.set(key, entry);
    return entry?.result;
  }

  set(key: string, result: Rows): void {
    this.delete(key);
    const bytes = bytesOf(result);
    if (bytes > MOST_BYTES) return;
    this.entries.set(key, { result, bytes });
    this.bytes += bytes;
    for (const oldest of this.entries.keys()) {
      if (this.bytes <= MOST_BYTES) return;
      this.delete(oldest);
    }
  }

  private delete(key: string): void {
    this.bytes -= this.entries.get(key)?.bytes ?? 0;
    this.entries.delete(key);
  }
}
