import { TABLES } from '../curate/tables.js';
import { type Period, partitionOf, periodLabel, periodRanges, WHOLE_YEAR } from '../schema/period.js';
import type { Table } from '../schema/table.js';
import { periodsIn, type Tables } from '../store/manifest.js';
import type { Bound } from './bind.js';
import type { Report } from './report.js';
import { covers, monthRanges, monthsIn, overlaps, readSpan, type Span, spanOf } from './span.js';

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

/** The twelve months that end with the last of these. */
function latestSpan(periods: Period[]): Span {
  const last = Math.max(...periods.map((period) => spanOf(period).last));
  return { first: last - 11, last };
}

/** What a default such as "latest" or "busiest" comes to in this lake; undefined if the report has none. */
export function defaultPeriodOf(tables: Tables, report: Report): string | undefined {
  const kind = report.parameters.find(
    ({ type, default: value }) => type.picks && !/^(\d|all)/.test(String(value)),
  )?.type.picks;
  const periods = loadedPeriods(tables, report);
  if (kind === undefined || periods.length === 0) return undefined;
  if (kind === 'period') return monthRanges(monthsIn(latestSpan(periods)));
  if (kind === 'year') return String(periods.at(-1)?.year);
  if (kind === 'quarter') return periods.map(periodLabel).at(-1);
  const partitions = tables[periodTableOf(report)?.name ?? ''];
  const sizeOf = (period: Period): number => partitions?.[partitionOf(period)]?.rows ?? 0;
  return periods.toSorted((a, b) => sizeOf(b) - sizeOf(a)).map(periodLabel)[0];
}

/** A period that a report is run for. `all`, `busiest` and the latest year are none, as they cannot miss. */
export interface AskedPeriod extends Span {
  label: string;
  /** False for `--year` and `--month`, of which it is enough to say when the lake has nothing. */
  isFreeRange: boolean;
  /** It is the period that another is compared with. */
  isEarlier: boolean;
}

export function periodsAskedFor(loaded: Period[], { values }: Bound): AskedPeriod[] {
  const asked = [...values].flatMap(([{ type }, value]): AskedPeriod[] => {
    if (!(type.picks || type.isPeriod) || loaded.length === 0) return [];
    const rest = { isFreeRange: type.isPeriod !== undefined, isEarlier: type.isPeriod === 'earlier' };
    if (value === 'latest') {
      const latest = latestSpan(loaded);
      return [{ ...latest, ...rest, label: monthRanges(monthsIn(latest)) }];
    }
    const span = readSpan(String(value));
    return span ? [{ ...span, ...rest, label: span.text }] : [];
  });
  const takesYearBefore = [...values].some(
    ([{ type }, value]) => type.isPeriod === 'earlier' && value === null,
  );
  const [main] = asked;
  if (!takesYearBefore || !main) return asked;
  const before = { first: main.first - 12, last: main.last - 12 };
  return [...asked, { ...before, label: monthRanges(monthsIn(before)), isFreeRange: true, isEarlier: true }];
}

/** The loaded periods that a run may read. None if its query picks one itself. */
export function loadedAskedFor(loaded: Period[], bound: Bound): Period[] {
  const texts = [...bound.values].flatMap(([{ type }, value]) =>
    type.picks || type.isPeriod ? [value] : [],
  );
  if (texts.length === 0 || texts.includes('all')) return loaded;
  const asked = periodsAskedFor(loaded, bound);
  return loaded.filter((period) => asked.some((span) => overlaps(span, spanOf(period))));
}

/** Why a result is empty, if that is because the lake has nothing for one of its periods. */
export function unloadedPeriod(table: string, loaded: Period[], asked: AskedPeriod[]): string[] {
  const period = asked.find((span) => !loaded.some((other) => overlaps(span, spanOf(other))));
  if (!period) return [];
  const role = period.isEarlier ? ', the period to compare with (--since)' : '';
  return [`No rows: the lake has no ${table} for ${period.label}${role}. It has ${periodRanges(loaded)}.`];
}

/** What the lake lacks of periods that it has in part. */
export function partlyLoaded(table: string, loaded: Period[], asked: AskedPeriod[]): string[] {
  return asked.flatMap((period) => {
    const touched = loaded.filter((other) => overlaps(period, spanOf(other)));
    if (!period.isFreeRange || touched.length === 0) return [];
    const held = new Set(touched.flatMap((other) => monthsIn(spanOf(other))));
    const lacking = monthsIn(period).filter((month) => !held.has(month));
    const cut = touched.filter((other) => !covers(period, spanOf(other)));
    const notes = cut.map(
      (other) =>
        `The lake has ${table} for ${periodLabel(other)} that give no month. They count only if the period covers ` +
        `all of their ${other.month === WHOLE_YEAR ? 'year or quarter' : 'quarter'}.`,
    );
    return lacking.length > 0
      ? [`Of ${period.label}, the lake has no ${table} for ${monthRanges(lacking)}.`, ...notes]
      : notes;
  });
}
