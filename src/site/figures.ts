import { asObjects, type Rows } from '../engines/engine.js';
import type { Snapshot } from '../engines/snapshot.js';
import type { GivenValues } from '../reports/bind.js';
import { type Chart, isMap } from '../reports/chart.js';
import { loadedPeriods } from '../reports/periods.js';
import { type PublishedReport, QUERIES_AT_ONCE } from '../reports/publication.js';
import type { Report } from '../reports/report.js';
import { inputsOf, type ResultCache } from '../reports/result-cache.js';
import { runReport } from '../reports/run-report.js';
import { partitionOf, periodLabel } from '../schema/period.js';
import { mapLimited } from '../shared/concurrency.js';
import type { Figure } from './page-data.js';
import { shaped } from './shaped.js';

/** The month picker and the workbook go back this far. `report --month all` has every month. */
const LATEST_MONTHS = 24;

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
    `${report.name}@${Object.entries(given)
      .flat()
      .join()
      .replace(/[^\w,-]/g, '_')}`,
    [given, inputsOf(snapshot.manifest, report.sql, partition)],
    async () => {
      const { columns, rows } = await runReport(snapshot, { ...report, notes: [] }, given);
      return { columns, rows };
    },
  );
}

/** One query a month, so that a new month costs one. The report's own month is always among them. */
export async function monthByMonth(material: Material, report: Report, own: Rows): Promise<Rows> {
  const months = loadedPeriods(material.snapshot.manifest.tables, report).filter(
    (month, index, all) => index >= all.length - LATEST_MONTHS || periodLabel(month) === own.rows[0]?.[0],
  );
  const results = await mapLimited(months, QUERIES_AT_ONCE, (month) =>
    variant(material, report, { month: periodLabel(month) }, partitionOf(month)),
  );
  return { columns: own.columns, rows: results.flatMap(({ rows }) => rows) };
}

/** A report's first picture, with any further ones in `more`. A picture with nothing to show is left out. */
export async function figureOf(material: Material, name: string): Promise<Figure | undefined> {
  const report = material.reports.find((candidate) => candidate.name === name);
  const result = material.results.get(name);
  if (!report?.chart || !result) return undefined;
  const { more = [], ...own } = report.chart;
  const figures: Figure[] = [];
  for (const chart of [own, ...more]) {
    const figure = await drawn(material, report, result, chart);
    if (figure) figures.push(figure);
  }
  const [first, ...others] = figures;
  return first && others.length > 0 ? { ...first, more: others } : first;
}

async function drawn(
  material: Material,
  report: Report,
  own: Rows,
  chart: Chart,
): Promise<Figure | undefined> {
  if (chart.type === 'airports') return { chart, rows: asObjects(await monthByMonth(material, report, own)) };

  const given = { ...chart.with, ...(chart.top && { top: chart.top }) };
  const figure = shaped(
    chart,
    asObjects(Object.keys(given).length > 0 ? await variant(material, report, given) : own),
  );
  if (!figure || !isMap(figure.chart) || chart.points === undefined) return figure;
  const overlay = await figureOf(material, chart.points);
  return { ...figure, overlay: overlay?.chart.type === 'points' ? overlay : undefined };
}
