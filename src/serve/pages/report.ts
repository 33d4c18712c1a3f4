import { isMap } from '../../reports/chart.js';
import { loadedPeriods } from '../../reports/periods.js';
import type { Report } from '../../reports/report.js';
import { UserError } from '../../shared/errors.js';
import { type Html, html } from '../../site/html.js';
import { figure } from '../../site/page-parts.js';
import { columnMeanings, GROUP_TITLES } from '../../site/report-page.js';
import { type Query, reportPath } from '../addresses.js';
import { askReport, type Given } from '../answers.js';
import { statusOf } from '../failures.js';
import { linkingOf, type Picture, picturesOf } from '../figures.js';
import { airportLink, carrierLink, type Linking, routeLink } from '../links.js';
import { periodCovered } from '../periods.js';
import type { Visit } from '../visit.js';
import { formFor, givenIn, parameterMeanings } from './form.js';
import { answerPart, failure, notesOf, type Page } from './layout.js';
import { headingsFor, linkedCells, placeOf, resultTable, takeAway } from './result.js';

/** The pages of the airports, the route and the carrier that the question names by their codes. */
async function subjects(visit: Visit, given: Given, linking: Linking): Promise<Html | false> {
  const [from, to, airport, carrier] = ['from', 'to', 'airport', 'carrier'].map((name) =>
    given[name]?.trim().toUpperCase(),
  );
  if (!(from || to || airport || carrier)) return false;
  // The answer stands without these links.
  const directory = await visit.directory().catch(() => undefined);
  if (!directory) return false;
  const { airports, carriers } = directory;
  const [origin, dest, only] = [from, to, airport].map((code) => airports.get(code ?? ''));
  const flownBy = carriers.get(carrier ?? '');
  const links = [
    ...[origin, dest, only].map((one) => [airportLink(one?.value, linking), `${one?.name} (${one?.value})`]),
    [routeLink({ origin: origin?.value, dest: dest?.value }, linking), `the route ${from}–${to}`],
    [carrierLink(flownBy?.value, linking), `${flownBy?.name} (${carrier})`],
  ].filter(([address]) => address);
  return (
    links.length > 0 &&
    html`<span>More on ${links.map(([address, words], index) => html`${index > 0 && ' · '}<a href="${address}">${words}</a>`)}</span>`
  );
}

/** Two charts stand side by side, and a map has the whole width. */
function laidOut(pictures: Picture[]): Html {
  const placed = pictures.map(
    (picture) =>
      html`<div class="${isMap(picture.figure.chart) || picture.figure.chart.type === 'scatter' ? 'whole' : 'panel'}">${figure(picture.figure, picture.caption)}</div>`,
  );
  return html`<div class="side-by-side">${placed}</div>`;
}

async function answered(visit: Visit, report: Report, given: Given, query: Query): Promise<Html> {
  const { shelf, settings } = visit.service;
  const place = placeOf(reportPath(report.name), given, query);
  const answer = await askReport(visit, report, given, place.page);
  const linking = linkingOf(report, given);
  const notes = [...answer.notes];
  const pictures = await (answer.total === 0 ? Promise.resolve([]) : picturesOf(visit, report, given)).catch(
    (error: unknown) => {
      if (!(error instanceof UserError)) throw error;
      notes.push(`The chart could not be drawn. ${error.message}`);
      return [];
    },
  );
  const period = periodCovered(visit.manifest, report, given);
  const table = resultTable(answer, report.title, place, {
    cell: linkedCells(answer, linking),
    headings: headingsFor(linking),
  });
  // A value that starts with two hyphens would be taken for the next option.
  const options = Object.entries(given).flatMap(([name, value]) =>
    value.startsWith('--') ? `--${name}=${value}` : [`--${name}`, value],
  );
  const words = [
    'report',
    shelf.nameOrPathOf(report).replace(/^-/, './-'),
    ...options,
    ...settings.lakeFlags,
  ];
  return html`<p class="scope">${period && html`<b>${period}</b>`}${await subjects(visit, given, linking)}</p>
${notesOf(visit, notes)}
${laidOut(pictures)}
${table && html`<h2>The figures</h2>${table}`}
${takeAway(answer, `/api${place.path}`, given, words)}
<details><summary>The SQL</summary><pre tabindex="0" data-copy><code>${answer.sql}</code></pre>
<form action="/sql"><input type="hidden" name="q" value="${answer.sql}"><button>Edit it on the SQL page</button></form></details>`;
}

export async function reportPage(visit: Visit, query: Record<string, string>, name: string): Promise<Page> {
  const report = visit.service.shelf.named(name);
  const { title, parameters } = report;
  const given = givenIn(query, parameters);
  let status: Page['status'];
  const answer = await answered(visit, report, given, query).catch((error: unknown) => {
    if (!(error instanceof UserError)) throw error;
    status = statusOf(error);
    return failure(error.message);
  });
  return {
    title: [title, ...Object.values(given)].join(' · '),
    section: 'Reports',
    status,
    content: html`<p class="kicker">${GROUP_TITLES[report.group] ?? report.group}</p>
<h1>${title}</h1>
<p class="standfirst">${report.question}</p>
${formFor(visit, reportPath(report.name), parameters, given, loadedPeriods(visit.manifest.tables, report))}
${answerPart(visit, answer)}
${parameterMeanings(parameters)}
${columnMeanings(report)}
${report.definition && html`<h3>How it is counted</h3><p class="prose">${report.definition}</p>`}`,
  };
}
