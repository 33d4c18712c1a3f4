import type { Workbench } from '../engines/workbench.js';
import type { Table } from '../schema/table.js';
import type { Tables } from '../store/manifest.js';

/**
 * A table made from others. It is rebuilt when one of them or its own declaration changes, and only then.
 * With a `period` it is built one period at a time: its SQL sees only that period of the tables that are kept
 * by the same, and all of any other.
 */
export interface DerivedTable extends Table {
  /** Its SQL reads these by name. While all of them are empty, so is this table. */
  from: Table[];
  /** Tables that add to it, but give it no rows on their own. */
  helpedBy?: Table[];
  /**
   * A row of one period may count for the next. Its SQL then sees the period before too, and must keep only the
   * rows of the one row in `this_period`.
   */
  spillsOver?: boolean;
  /** Its rows sum up those of that table, whose number is in this column: a cheaper way to count them. */
  counts?: { table: string; column: string };
  /** DuckDB's SQL for its rows, or a function that writes it from the manifest alone. */
  query: string | ((tables: Tables) => string);
  /** Work that one query cannot do; it leaves tables for `query`. Raise `revision` when its result changes. */
  prepare?: { revision: number; run(bench: Workbench): Promise<void> };
}

/** Stored as text, because the two engines print a double differently. */
export const LON_LAT: ['varchar', string] = [
  'varchar',
  'Longitude, a space and latitude: a position in WKT.',
];

export function lonLatSql(longitude = 'longitude', latitude = 'latitude'): string {
  return `cast(${longitude} as decimal(8, 5)) || ' ' || cast(${latitude} as decimal(8, 5))`;
}
