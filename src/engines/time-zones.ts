import { offsetsSql, withUtcTimes, ZONES_TABLE } from '../datasets/utc-times.js';
import { columnsOf } from '../schema/table.js';
import { fingerprint } from '../shared/fingerprint.js';
import { keysOf, rowCount, type Tables, versionOf } from '../store/manifest.js';
import type { Storage } from '../store/storage.js';
import { scanOf, type Workbench } from './workbench.js';

/** Raised when the same flights and zones give other times than before. */
const TIMES_REVISION = 1;

export const ZONE_COLUMNS = columnsOf({ airport_code: ['varchar', ''], timezone: ['varchar', ''] });

/** Stands for the zones that a lake has, and so for the UTC times of given flights. Undefined if it has none. */
export function zonesVersion(tables: Tables): string | undefined {
  if (rowCount(tables, ZONES_TABLE) === 0) return undefined;
  return fingerprint([TIMES_REVISION, versionOf(tables, ZONES_TABLE)]).slice(0, 16);
}

/** Turns a query for flights into one for the same flights with their UTC times. */
export type Timer = (flights: string) => string;

/** `years` are those that most flights are expected in: others take longer, and are as right. */
export async function timerFor(
  bench: Workbench,
  { storage, tables }: { storage: Storage; tables: Tables },
  years: [first: number, last: number],
): Promise<Timer> {
  const paths = await Promise.all(
    keysOf(tables, ZONES_TABLE).map((key) => storage.fetch(key, bench.newPath('.parquet'))),
  );
  await bench.run(`create or replace table zone_offsets as ${offsetsSql(years)}`);
  // Left to itself, DuckDB may take the flights for the small side of a join and hold them all in memory.
  await bench.run(`set disabled_optimizers = 'build_side_probe_side'`);
  return (flights) => withUtcTimes(flights, scanOf(paths, ZONE_COLUMNS), 'from zone_offsets');
}
