import { DERIVED_FROM_TRAFFIC } from '../../derive/index.js';
import type { Table } from '../../schema/table.js';
import type { Span } from '../span.js';
import type { Question } from './vocabulary.js';

function inPeriods({ period }: Table, periods: Span[]): string {
  const length = period === 'quarter' ? 3 : 1;
  const conditions = periods.map(
    ({ first, last }) =>
      `(year between ${Math.floor(first / 12)} and ${Math.floor(last / 12)}
      and (${period} = 0 or 12 * year + ${length} * (${period} - 1) between ${first} and ${last}))`,
  );
  return conditions.join(' or ') || 'true';
}

/**
 * A select of each `code` in these columns of a report's traffic, with its `weight`: its passengers, else its rows.
 * It reads the table's totals where there are some, and only the periods asked for.
 */
export function activitySql({ table, periods }: Question, columns: string[]): string {
  const has = (name: string): boolean => table?.columns.some((column) => column.name === name) ?? false;
  if (!table || !columns.every(has)) return 'select cast(null as varchar) as code, 0 as weight where false';
  const totals = DERIVED_FROM_TRAFFIC.find(({ counts }) => counts?.table === table.name);
  // One more, so that a carrier of freight alone still has some.
  const weight = totals?.counts?.column ?? (has('passengers') ? 'coalesce(passengers, 0) + 1' : '1');
  return `
    select ends.code, sum(${weight}) as weight
    from ${(totals ?? table).name} cross join unnest(array[${columns.join(', ')}]) as ends (code)
    where (${inPeriods(table, periods)}) and ends.code is not null
    group by ends.code`;
}
