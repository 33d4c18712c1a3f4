import { filesNeeded } from '../../reports/availability.js';
import { groupedBy } from '../../shared/collections.js';
import { UserError } from '../../shared/errors.js';
import { listOf } from '../../shared/text.js';
import { type Html, html } from '../../site/html.js';
import { headlines, LEADS } from '../../site/overview-page.js';
import { figure } from '../../site/page-parts.js';
import { GROUP_TITLES } from '../../site/report-page.js';
import type { Manifest } from '../../store/manifest.js';
import { airportPath, carrierPath, reportPath } from '../addresses.js';
import { picturesOf } from '../figures.js';
import type { Entry } from '../matching.js';
import { byGroup, type Shelved } from '../shelf.js';
import type { Visit } from '../visit.js';
import { costOf, failure, type Page, worded } from './layout.js';

const BUSIEST = 10;

function reportEntry(manifest: Manifest, shelved: Shelved): Html {
  const { report, name } = shelved;
  if (!report) return html`<li class="skipped"><b>${name}</b><span>${shelved.fault}</span>`;
  const needed = filesNeeded(manifest, report);
  return needed.length === 0
    ? html`<li><a href="${reportPath(name)}">${report.title}</a><span>${report.question}</span>`
    : html`<li class="skipped"><a href="${reportPath(name)}">${report.title}</a><span>Needs ${listOf(needed)}.</span>`;
}

function busiest(heading: string, entries: Iterable<Entry>, pathOf: (code: string) => string): Html | false {
  const links = [...entries]
    .filter(({ weight }) => weight > 0)
    .sort((a, b) => b.weight - a.weight)
    .slice(0, BUSIEST)
    .map(({ value, name }) => html`<a href="${pathOf(value)}" title="${name}">${value}</a> `);
  return links.length > 0 && html`<p class="chips"><b>${heading}</b> ${links}</p>`;
}

/** On a lake that bills, the first page runs no report. */
async function lead(visit: Visit): Promise<Html | false> {
  const { shelf, lake } = visit.service;
  const report = LEADS.map((name) => shelf.named(name)).find(
    (one) => filesNeeded(visit.manifest, one).length === 0,
  );
  const [picture] = report && !lake.isBilled ? await picturesOf(visit, report, {}) : [];
  if (!report || !picture) return false;
  return html`${figure(picture.figure, picture.caption)}<p class="more"><a href="${reportPath(report.name)}">${report.title}: ask your own question</a></p>`;
}

async function overview(visit: Visit): Promise<Html> {
  const [{ airports, carriers }, picture] = await Promise.all([visit.directory(), lead(visit)]);
  return html`<p class="standfirst">Search for an airport, a carrier or a route, or put your own question to any report.</p>
${busiest('Airports', airports.values(), airportPath)}${busiest('Carriers', carriers.values(), carrierPath)}
${headlines(visit.manifest)}${picture}`;
}

const EMPTY = html`<p class="standfirst">This lake is empty.</p>
<p class="prose">${worded('Load files with `airlake ingest <file or folder>`, and they show here when you reload. `airlake download openflights` fetches some. To see another lake, start the server with `--lake DIR`.')}</p>`;

export async function homePage(visit: Visit): Promise<Page> {
  const { manifest, service } = visit;
  const top =
    manifest.sources.length === 0
      ? EMPTY
      : await overview(visit).catch((error: unknown) => {
          if (!(error instanceof UserError)) throw error;
          return failure(error.message);
        });
  const groups = [...groupedBy(service.shelf.all().sort(byGroup), ({ group }) => group)].map(
    ([group, reports]) =>
      html`<h3>${GROUP_TITLES[group] ?? group}</h3><ul class="contents">${reports.map((one) => reportEntry(manifest, one))}</ul>`,
  );
  return {
    title: 'Aviation in figures',
    content: html`<h1>Aviation in figures</h1>${top}${costOf(visit)}<h2 id="reports">Reports</h2>${groups}`,
  };
}
