import { asObjects, type Rows } from '../engines/engine.js';
import type { Snapshot } from '../engines/snapshot.js';
import type { GivenValues } from '../reports/bind.js';
import { type PublishedReport, QUERIES_AT_ONCE } from '../reports/publication.js';
import type { Report } from '../reports/report.js';
import { inputsOf, type ResultCache } from '../reports/result-cache.js';
import { runReport } from '../reports/run-report.js';
import { partitionOf, periodLabel } from '../schema/period.js';
import { mapLimited } from '../shared/concurrency.js';
import { periodsIn } from '../store/manifest.js';
import type { Datum, Figure } from './page-data.js';

/** The month picker and the workbook go back this far. `report --month all` has every month. */
const LATEST_MONTHS = 24;
/** A bar chart longer than this is a table. */
const MOST_BARS = 20;

export interface Material {
  snapshot: Snapshot;
  cache: ResultCache;
  reports: Report[];
  results: Map<string, PublishedReport>;
}

function variant(
  { snapshot, cache }: Material,
  report: Report,
  given: GivenValues,
  partition?: string,
): Promise<Rows> {
  return cache.get(
    `${report.name}@${Object.values(given).join()}`,
    inputsOf(snapshot.manifest, report.sql, partition),
    async () => {
      const { columns, rows } = await runReport(snapshot, { ...report, notes: [] }, given);
      return { columns, rows };
    },
  );
}

/** One query a month, so that a new month costs one. The report's own month is always among them. */
export async function monthByMonth(material: Material, report: Report, own: Rows): Promise<Rows> {
  const months = periodsIn(material.snapshot.manifest.tables, 'flights').filter(
    (month, index, all) => index >= all.length - LATEST_MONTHS || periodLabel(month) === own.rows[0]?.[0],
  );
  const results = await mapLimited(months, QUERIES_AT_ONCE, (month) =>
    variant(material, report, { month: periodLabel(month) }, partitionOf(month)),
  );
  return { columns: own.columns, rows: results.flatMap(({ rows }) => rows) };
}

export async function figureOf(material: Material, name: string): Promise<Figure | undefined> {
  const report = material.reports.find((candidate) => candidate.name === name);
  const result = material.results.get(name);
  if (!report?.chart || !result) return undefined;
  const { chart } = report;
  if (chart.type === 'airports')
    return { chart, rows: asObjects(await monthByMonth(material, report, result)) };

  const wanted = [
    chart.label,
    chart.to,
    chart.value,
    chart.colour,
    'date',
    ...(chart.type === 'bars' ? [] : ['wkt']),
  ];
  const all = asObjects(chart.top ? await variant(material, report, { top: chart.top }) : result)
    .map(
      (row): Datum => Object.fromEntries(Object.entries(row).filter(([column]) => wanted.includes(column))),
    )
    .filter((row) => chart.value === undefined || row[chart.value] !== null);
  if (all.length === 0) return undefined;
  const located = all.filter(({ wkt }) => wkt !== null);
  if (chart.type === 'bars' || (located.length === 0 && chart.value)) {
    // With no look-up there are no positions, and a map becomes bars.
    const lengthOf = (row: Datum): number => Number(row[chart.value ?? '']);
    const rows = all.slice(0, MOST_BARS).sort((a, b) => lengthOf(b) - lengthOf(a));
    return { chart: { ...chart, type: 'bars' }, rows };
  }
  if (located.length === 0) return undefined;
  const overlay = chart.points === undefined ? undefined : await figureOf(material, chart.points);
  return { chart, rows: located, overlay: overlay?.chart.type === 'points' ? overlay : undefined };
}
