import { shown } from '../reports/bind.js';
import type { PublishedReport } from '../reports/publication.js';
import type { Report } from '../reports/report.js';
import { dataTable } from './data-table.js';
import { type Html, html } from './html.js';
import { type Figure, headingOf } from './page-data.js';
import { type Frame, figure, page } from './page-parts.js';

export const GROUP_TITLES: Record<string, string> = {
  network: 'The route network',
  markets: 'Passengers and markets',
  operations: 'Flights and delays',
  own: 'Your own reports',
};

const FORMAT_NAMES: Record<string, string> = {
  csv: 'CSV',
  json: 'JSON',
  geojson: 'GeoJSON',
  parquet: 'Parquet',
  xlsx: 'Excel, a sheet a month',
};

export function captionOf({ chart, rows }: Figure, title: string): string {
  if (chart.caption) return chart.caption;
  const value = chart.value && headingOf(chart.value);
  if (chart.against) return `${value} against ${headingOf(chart.against).toLowerCase()}`;
  if (chart.type === 'lines' && chart.colour)
    return `${headingOf(chart.colour)} on the ${rows.length} biggest routes`;
  if (chart.type === 'lines' && value) return `${value} on the ${rows.length} biggest routes`;
  if (chart.type === 'points' && value) return `${value} at the ${rows.length} busiest`;
  return chart.type === 'airports' ? 'The busiest airports, month by month' : (value ?? title);
}

export function columnMeanings({ columns }: Report): Html | false {
  const entries = Object.entries(columns);
  return (
    entries.length > 0 &&
    html`<details><summary>What the columns mean</summary>
<dl>${entries.map(([name, meaning]) => html`<dt><code>${name}</code><dd>${meaning}`)}</dl></details>`
  );
}

export function reportPage(
  frame: Frame,
  report: Report,
  result: PublishedReport,
  picture: Figure | undefined,
  period?: string,
): Html {
  const settings = report.parameters
    .filter((parameter) => parameter.default !== null || parameter.type.picks)
    .map(
      (parameter) =>
        `${parameter.name}: ${(parameter.type.picks && period) || shown(parameter, parameter.default)}`,
    );
  const notes = result.notes.filter((note) => !frame.warnings.includes(note));
  const pictures = picture ? [picture, ...(picture.more ?? [])] : [];
  return page(
    frame,
    report.title,
    html`<p class="kicker">${GROUP_TITLES[report.group] ?? report.group}</p>
<h1>${report.title}</h1>
<p class="standfirst">${report.question}</p>
<p class="prose">${report.definition}</p>
${settings.length > 0 && html`<p class="settings">${settings.join(' · ')}</p>`}
${notes.map((note) => html`<p class="note">${note}</p>`)}
${pictures.map((each) => figure(each, captionOf(each, report.title)))}
${result.rowCount > 0 && html`<h2>The figures</h2>${dataTable(result, report.title, { rowCount: result.rowCount })}`}
<h2>Take it with you</h2>
<p class="downloads">${result.files.map((file) => html`<a href="${file}" download>${FORMAT_NAMES[file.split('.').at(-1) ?? '']}</a> `)}</p>
<p class="prose">For other parameters, see <code>airlake report ${report.name} --help</code>.</p>
${columnMeanings(report)}
<details><summary>The SQL</summary><pre tabindex="0"><code>${result.sql}</code></pre></details>`,
  );
}
