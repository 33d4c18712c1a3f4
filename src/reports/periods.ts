import { TABLES } from '../curate/tables.js';
import { type Period, partitionOf, periodLabel } from '../schema/period.js';
import type { Table } from '../schema/table.js';
import { periodsIn, type Tables } from '../store/manifest.js';
import type { Report } from './report.js';

/**
 * The table whose periods a report picks from: the first under `needs` that is kept by period.
 * A report that needs none has the first such table that its query reads.
 */
export function periodTableOf({ needs, sql }: Pick<Report, 'needs' | 'sql'>): Table | undefined {
  const read = [...sql.matchAll(/\b(?:from|join)\s+(\w+)/gi)].map(([, name]) => name?.toLowerCase());
  return [...needs, ...read]
    .map((name) => TABLES.find((table) => table.name === name))
    .find((table) => table?.period);
}

/** The months or quarters that the lake has for a report, in order. */
export function loadedPeriods(tables: Tables, report: Report): Period[] {
  const table = periodTableOf(report);
  return table ? periodsIn(tables, table.name) : [];
}

/** What a default such as "latest" or "busiest" comes to in this lake; undefined if the report has none. */
export function defaultPeriodOf(tables: Tables, report: Report): string | undefined {
  const kind = report.parameters.find(
    ({ type, default: value }) => type.picks && !/^(\d|all)/.test(String(value)),
  )?.type.picks;
  const periods = loadedPeriods(tables, report);
  if (kind === undefined || periods.length === 0) return undefined;
  if (kind === 'year') return String(periods.at(-1)?.year);
  const partitions = tables[periodTableOf(report)?.name ?? ''];
  const sizeOf = (period: Period): number => partitions?.[partitionOf(period)]?.rows ?? 0;
  return periods.toSorted((a, b) => sizeOf(b) - sizeOf(a)).map(periodLabel)[0];
}
