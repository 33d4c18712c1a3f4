import type { Engine } from './engine.js';
import type { Snapshot } from './snapshot.js';

/**
 * For work that runs queries side by side: if one fails, this still waits for the others.
 * DuckDB crashes or hangs when it is closed under a running query.
 */
export async function untilIdle<T>(snapshot: Snapshot, work: (snapshot: Snapshot) => Promise<T>): Promise<T> {
  const started: Promise<unknown>[] = [];
  const engine: Engine = {
    query: (sql) => {
      const result = snapshot.engine.query(sql);
      started.push(result);
      return result;
    },
  };
  try {
    return await work({ ...snapshot, engine });
  } finally {
    // The loop also reaches those that start while it waits.
    for (const query of started) await query.catch(() => undefined);
  }
}
