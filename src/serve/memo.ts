import type { Rows } from '../engines/engine.js';

/** About 50 MB. */
const MOST_CELLS = 1_500_000;
/** What a result costs beside its cells: its SQL and its notes. */
const OVERHEAD_CELLS = 500;

function sizeOf({ columns, rows }: Rows): number {
  return columns.length * rows.length + OVERHEAD_CELLS;
}

/** The results shown last, so that Back, the next page and another order need no query. */
export class Memo {
  /** Least recently used first. */
  private readonly results = new Map<string, Rows>();
  private cells = 0;

  get(key: string): Rows | undefined {
    const result = this.results.get(key);
    if (result) this.set(key, result);
    return result;
  }

  set(key: string, result: Rows): void {
    this.delete(key);
    if (sizeOf(result) > MOST_CELLS) return;
    this.results.set(key, result);
    this.cells += sizeOf(result);
    for (const oldest of this.results.keys()) {
      if (this.cells <= MOST_CELLS) return;
      this.delete(oldest);
    }
  }

  private delete(key: string): void {
    const result = this.results.get(key);
    if (result) this.cells -= sizeOf(result);
    this.results.delete(key);
  }
}
