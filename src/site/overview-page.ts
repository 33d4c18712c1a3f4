import { DATASETS } from '../datasets/index.js';
import type { Rows } from '../engines/engine.js';
import type { Publication } from '../reports/publication.js';
import type { Report } from '../reports/report.js';
import { periodRanges, UNPARTITIONED } from '../schema/period.js';
import { withCommas } from '../shared/text.js';
import { listSources } from '../status/listings.js';
import { isInvented } from '../store/invented.js';
import { type Manifest, periodsIn, rowCount } from '../store/manifest.js';
import { dataTable, type TableOptions } from './data-table.js';
import { warningOf } from './failure-page.js';
import { type Html, html } from './html.js';
import type { Figure } from './page-data.js';
import { type Frame, figure, page } from './page-parts.js';
import { captionOf, GROUP_TITLES } from './report-page.js';

/** Traffic comes before the network. */
const HEADLINES: [table: string, label: string][] = [
  ...DATASETS.toReversed().flatMap(({ table, headline }): [string, string][] =>
    headline ? [[table, headline]] : [],
  ),
  ['network_airports', 'airports'],
];

/** The first of these that has a picture leads the page. */
export const LEADS = ['route-passengers', 'top-airports', 'flights-per-month', 'airports-per-country'];

export interface Overview {
  manifest: Manifest;
  reports: Report[];
  publication: Publication;
  figures: Map<string, Figure>;
  /** Absent if the checks failed. */
  quality?: Rows;
}

function headline({ tables }: Manifest, table: string, label: string): Html | false {
  const rows = rowCount(tables, table);
  const periods =
    !tables[table]?.[UNPARTITIONED] && periodRanges(periodsIn(tables, table)).replaceAll('..', ' to ');
  return (
    rows > 0 &&
    html`<li><strong>${withCommas(rows)}</strong> ${label}${periods && html`<small>${periods}</small>`}`
  );
}

/** How much the lake holds, in a few large figures. */
export function headlines(manifest: Manifest): Html {
  return html`<ul class="headlines">${HEADLINES.map(([table, label]) => headline(manifest, table, label))}</ul>`;
}

function reportList({ reports, publication }: Overview, group: string): Html {
  const items = reports
    .filter((report) => report.group === group)
    .map(({ name, title, question }) => {
      const reason = publication.skipped.find((skipped) => skipped.name === name)?.reason;
      const hasFailed = publication.failed.some((failure) => failure.name === name && !failure.isChart);
      return reason === undefined
        ? html`<li><a href="${name}.html">${title}</a><span>${hasFailed ? 'Failed in the last run.' : question}</span>`
        : html`<li class="skipped"><b>${title}</b><span>Not run: ${reason}.</span>`;
    });
  return html`<h3>${GROUP_TITLES[group] ?? group}</h3><ul class="contents">${items}</ul>`;
}

export function findings(quality: Rows | undefined): Html {
  if (!quality) return html`<p class="note">The checks failed, so gaps and corrections are not known.</p>`;
  return quality.rows.length > 0
    ? dataTable(quality, 'Data quality')
    : html`<p class="prose">The checks found no gap and made no correction.</p>`;
}

export function sourcesTable(manifest: Manifest, options?: TableOptions): Html {
  const { columns, rows } = listSources(manifest);
  const shown = columns.filter(({ name }) => name !== 'invented' || manifest.sources.some(isInvented));
  return html`<p class="prose">Every row read is stored, rejected with its reason, superseded by a later file, or dropped as an exact duplicate.</p>
${dataTable({ columns: shown, rows }, 'Sources', options)}`;
}

export function overviewPage(frame: Frame, overview: Overview): Html {
  const { manifest, reports, figures, quality, publication } = overview;
  const lead = LEADS.flatMap(
    (name) => reports.find((report) => report.name === name && figures.has(name)) ?? [],
  )[0];
  const picture = lead && figures.get(lead.name);
  return page(
    warningOf(frame, publication.failed),
    'Aviation in figures',
    html`<h1>Aviation in figures</h1>
<p class="standfirst">${
      manifest.sources.length > 0
        ? 'Who flies where, with how many on board, and how late: what the files in this lake say.'
        : 'This lake is empty. Load OpenFlights or US DOT files with airlake ingest.'
    }</p>
${headlines(manifest)}
${lead && picture && html`${figure(picture, captionOf(picture, lead.title))}<p class="more"><a href="${lead.name}.html">${lead.title}: see the figures</a></p>`}
<h2 id="reports">Reports</h2>
${[...new Set(reports.map(({ group }) => group))].map((group) => reportList(overview, group))}
<h2 id="data">The data</h2>
<h3>Before you trust a number</h3>
${findings(quality)}
<h3>Sources</h3>
${sourcesTable(manifest)}
<h3>Credits and licences</h3>
<ul class="prose">${frame.credits.map((credit) => html`<li>${credit}.`)}</ul>`,
  );
}
