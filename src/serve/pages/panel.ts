import { asObjects } from '../../engines/engine.js';
import type { Report } from '../../reports/report.js';
import { dataTable } from '../../site/data-table.js';
import { type Html, html } from '../../site/html.js';
import type { Datum } from '../../site/page-data.js';
import { figure } from '../../site/page-parts.js';
import { addressOf, reportPath } from '../addresses.js';
import { type Answer, type Given, PAGE_ROWS } from '../answers.js';
import type { Directory } from '../directory.js';
import { linkingOf, pictureOf } from '../figures.js';
import type { Panel } from '../topics.js';
import { headingsFor, linkedCells } from './result.js';

export interface AnsweredPanel {
  panel: Panel;
  report: Report;
  given: Given;
  answer: Answer;
}

export function townOf({ airports }: Directory, code: string): string {
  const airport = airports.get(code);
  return airport?.detail.split(',')[0] || (airport?.name ?? code);
}

/** The rows as lines between their airports, one for each pair. */
export function asLines(rows: Datum[], directory: Directory): Datum[] {
  const lines = rows.map((row): [string, Datum] => {
    const [origin = '', dest = ''] =
      typeof row.key === 'string' ? row.key.split('-') : [String(row.origin), String(row.dest)];
    const [start, end] = [origin, dest].map((code) => directory.airports.get(code)?.lonLat);
    const wkt = start && end ? `LINESTRING (${start}, ${end})` : null;
    const [key, to] = [`${origin}-${dest}`, townOf(directory, dest)];
    return [key, { ...row, key, origin, dest, to, name: `${townOf(directory, origin)} to ${to}`, wkt }];
  });
  return [...new Map(lines).values()];
}

/** Nothing for a line through one point, which a large figure has said already. */
export function panelOf(
  { panel, report, given, answer }: AnsweredPanel,
  directory: Directory,
  period: string | undefined,
): Html | undefined {
  const { chart, columns = [], caption } = panel;
  if (answer.rows.length < (chart?.type === 'trend' ? 2 : 1)) return undefined;
  const isMap = chart?.type === 'lines';
  const linking = { by: isMap ? 'route' : linkingOf(report, given).by, period };
  const rows = isMap ? asLines(asObjects(answer), directory) : asObjects(answer);
  const picture = chart && pictureOf(chart, rows, linking, report.title);
  const shown = {
    columns: columns.map(
      (name) => answer.columns.find((column) => column.name === name) ?? { name, type: 'varchar' as const },
    ),
    rows: rows.slice(0, PAGE_ROWS).map((row) => columns.map((name) => row[name] ?? null)),
  };
  const table =
    columns.length > 0 &&
    dataTable(shown, caption ?? report.title, {
      cell: linkedCells(shown, linking),
      headings: headingsFor(linking),
    });
  const top = given.top ?? report.parameters.find(({ name }) => name === 'top')?.default;
  const isCut = table && (rows.length > PAGE_ROWS || rows.length === Number(top));
  const footer = html`<p class="key">${isCut && `The first ${shown.rows.length}. `}<a href="${addressOf(reportPath(report.name), given)}">Open in ${report.title}</a></p>`;
  if (picture && table)
    return html`<div class="mapped">${figure(picture.figure, picture.caption)}<div>${table}${footer}</div></div>`;
  return html`<div class="panel">${picture ? figure(picture.figure, picture.caption) : html`<h3>${caption ?? chart?.caption}</h3>${table || html`<p class="note">The files do not record it.</p>`}`}${footer}</div>`;
}
