import { allRows, asResult, type Engine, type QueryOptions, type QueryResult } from '../engines/engine.js';
import { type Snapshot, stateOf } from '../engines/snapshot.js';
import { withWarnings } from '../pipeline/warnings.js';
import { fingerprint } from '../shared/fingerprint.js';
import { SILENT } from '../shared/observer.js';
import type { Visit } from './visit.js';

/** A large query's result is remembered if it proves to be no longer than this. */
const MOST_ROWS_OF_LARGE = 5000;

/**
 * The same snapshot, whose engine runs a query once for each state of the lake.
 * A report's table and its charts look up the same names, and often ask the same query.
 */
export function remembering(visit: Visit, snapshot: Snapshot, warnings: string[]): Snapshot {
  const { memo } = visit.service;
  const state = stateOf(snapshot.manifest);

  async function run(key: string, sql: string, options?: QueryOptions): Promise<QueryResult> {
    const result = await snapshot.engine.query(sql, options);
    if (options?.isLarge && (result.rowCount ?? Infinity) > MOST_ROWS_OF_LARGE) return result;
    const rows = await allRows(result);
    memo.set(key, rows);
    return asResult(rows);
  }

  const engine: Engine = {
    async query(sql, options) {
      const key = `${state} query ${fingerprint(sql)}`;
      // Only this request's queries are waited for, as another's may be cancelled.
      const earlier = visit.running.get(key);
      if (earlier) await earlier.catch(() => undefined);
      const known = memo.get(key);
      if (known) return asResult(known);
      const result = run(key, sql, options);
      visit.running.set(key, result);
      return result;
    },
  };
  const note = (text: string): void => void warnings.push(text);
  return { ...snapshot, engine: withWarnings(engine, snapshot.manifest, { ...SILENT, note }) };
}
