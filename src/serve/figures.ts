import { asObjects } from '../engines/engine.js';
import { type Chart, isMap } from '../reports/chart.js';
import type { Report } from '../reports/report.js';
import { readSpan } from '../reports/span.js';
import { groupedBy } from '../shared/collections.js';
import { type Datum, type Figure, headingOf } from '../site/page-data.js';
import { captionOf } from '../site/report-page.js';
import { shaped } from '../site/shaped.js';
import { askReport, type Given } from './answers.js';
import { type Linking, withLinks } from './links.js';
import type { Visit } from './visit.js';

const TIMES = ['month', 'quarter', 'year'];
/** However many rows are asked for, a chart that has a `top` draws no more. */
const MOST_MARKS = 2000;

/** Of each month, in the panels of the busiest airports. */
const MOST_AIRPORTS = 40;

export interface Picture {
  figure: Figure;
  caption: string;
}

/** What a report's rows are, and the period that its links should keep. */
export function linkingOf({ parameters }: Report, given: Given): Linking {
  const by =
    given.by?.trim().toLowerCase() ?? parameters.find(({ name }) => name === 'by')?.default?.toString();
  const period = given.period ?? given.month ?? given.quarter ?? given.year;
  return { by, period: period === 'all' || readSpan(period ?? '') ? period : undefined };
}

/** Rows of several months, one after another, would be drawn over each other. */
function latestOf(rows: Datum[], { type, label }: Chart): { rows: Datum[]; period?: string } {
  const column = ['month', 'quarter', 'date'].find((name) => typeof rows[0]?.[name] === 'string');
  if (!column || column === label || type === 'airports' || (column === 'date' && type !== 'days'))
    return { rows };
  const periodOf = (row: Datum): string => String(row[column]).slice(0, column === 'date' ? 7 : undefined);
  const periods = [...new Set(rows.map(periodOf))].sort();
  const period = periods.at(-1);
  return periods.length > 1 ? { rows: rows.filter((row) => periodOf(row) === period), period } : { rows };
}

/** One chart of some rows, whose marks lead to their pages. */
export function pictureOf(chart: Chart, all: Datum[], linking: Linking, title: string): Picture | undefined {
  const { rows, period } = latestOf(all, chart);
  const linked = rows.map((row) => withLinks(row, chart.label, chart.to, linking));
  if (chart.type === 'airports') {
    const first = [...groupedBy(linked, ({ month }) => month).values()].flatMap((some) =>
      some.slice(0, MOST_AIRPORTS),
    );
    return first.length > 0 ? { figure: { chart, rows: first }, caption: '' } : undefined;
  }
  const figure = shaped(chart, linked, TIMES.includes(linking.by ?? ''));
  return figure && { figure, caption: [captionOf(figure, title), period].filter(Boolean).join(', ') };
}

/** A header's charts are written for its defaults. These are the ones that fit the question, with true captions. */
function chartsFor(report: Report, given: Given): Chart[] {
  if (!report.chart) return [];
  const { more = [], ...first } = report.chart;
  const charts: Chart[] = [first, ...more];
  const { by } = linkingOf(report, given);
  const isRegrouped = by !== linkingOf(report, {}).by;
  const isDrawnElsewhere = charts.some((chart) => chart.with?.by === by);
  return charts.flatMap((chart) => {
    if (!isRegrouped || chart.with?.by !== undefined)
      return given.top !== undefined && chart.caption?.includes(String(chart.top))
        ? { ...chart, caption: undefined }
        : chart;
    if (isDrawnElsewhere || by === 'all') return [];
    const what = chart.caption?.replace(/,? (by|on the) [^(]*[^( ]/, '') ?? headingOf(chart.value ?? '');
    return { ...chart, caption: `${what}, by ${headingOf(by ?? '').toLowerCase()}` };
  });
}

async function drawn(visit: Visit, report: Report, given: Given, chart: Chart): Promise<Picture | undefined> {
  const own = Object.entries(chart.with ?? {}).map(([name, value]) => [name, String(value)]);
  const asked: Given = { ...(chart.top && { top: String(chart.top) }), ...given, ...Object.fromEntries(own) };
  const rows = asObjects(await askReport(visit, report, asked));
  const picture = pictureOf(
    chart,
    chart.top ? rows.slice(0, MOST_MARKS) : rows,
    { ...linkingOf(report, given), by: linkingOf(report, asked).by },
    report.title,
  );
  if (!picture || chart.points === undefined || !isMap(picture.figure.chart)) return picture;

  // Circles of everybody's traffic would say nothing of the routes of one place.
  const points = visit.service.shelf.named(chart.points);
  const { top: _, ...filters } = given;
  if (!Object.keys(filters).every((name) => points.parameters.some((parameter) => parameter.name === name)))
    return picture;
  const [overlay] = await picturesOf(visit, points, filters);
  return overlay?.figure.chart.type === 'points'
    ? { ...picture, figure: { ...picture.figure, overlay: overlay.figure } }
    : picture;
}

export async function picturesOf(visit: Visit, report: Report, given: Given): Promise<Picture[]> {
  const pictures = await Promise.all(
    chartsFor(report, given).map((chart) => drawn(visit, report, given, chart)),
  );
  const all = pictures.filter((picture) => picture !== undefined);
  // A line through one point is kept only if there is nothing else.
  const telling = all.filter(({ figure }) => figure.chart.type !== 'trend' || figure.rows.length > 1);
  return telling.length > 0 ? telling : all;
}
