import { isMap } from '../../reports/chart.js';
import { loadedPeriods } from '../../reports/periods.js';
import { parameterLine, type Report } from '../../reports/report.js';
import { UserError } from '../../shared/errors.js';
import { explain } from '../../shared/explain.js';
import { type Html, html } from '../../site/html.js';
import { figure } from '../../site/page-parts.js';
import { columnMeanings, GROUP_TITLES } from '../../site/report-page.js';
import { addressOf, type Query, reportPath } from '../addresses.js';
import { askReport, type Given } from '../answers.js';
import { statusOf } from '../failures.js';
import { linkingOf, type Picture, picturesOf } from '../figures.js';
import { airportLink, carrierLink, type Linking, routeLink } from '../links.js';
import { periodCovered } from '../periods.js';
import type { Visit } from '../visit.js';
import { formFor, givenIn, parameterMeanings } from './form.js';
import { answerPart, type Elsewhere, failure, notesOf, type Page } from './layout.js';
import { headingsFor, linkedCells, placeOf, resultTable, takeAway } from './result.js';

/** The pages of the airports, the route and the carrier that the question came to, by the codes in its SQL. */
async function subjects(visit: Visit, given: Given, sql: string, linking: Linking): Promise<Html | false> {
  const codesOf = (name: string): string[] =>
    given[name] === undefined
      ? []
      : (parameterLine(name).exec(sql)?.[0].slice(1, -1).toUpperCase().split('+') ?? []);
  const [from, to, airport, carrier] = [
    codesOf('from'),
    codesOf('to'),
    codesOf('airport'),
    codesOf('carrier'),
  ];
  const places = [...new Set([...from, ...to, ...airport])];
  // The answer stands without these links.
  const directory = places.length + carrier.length > 0 && (await visit.directory().catch(() => undefined));
  if (!directory) return false;
  const served = places
    .flatMap((code) => directory.airports.get(code) ?? [])
    .filter(({ weight }) => weight > 0);
  const isRoute = from.length === 1 && to.length === 1 && served.length === 2;
  const links = [
    ...served.map(({ value, name }) => [
      airportLink(value, linking),
      served.length > 2 ? value : `${name} (${value})`,
    ]),
    [isRoute && routeLink({ origin: from[0], dest: to[0] }, linking), `the route ${from}–${to}`],
    ...carrier
      .flatMap((code) => directory.carriers.get(code) ?? [])
      .map(({ value, name }) => [carrierLink(value, linking), `${name} (${value})`]),
  ].filter(([address]) => address);
  return (
    links.length > 0 &&
    html`<span>More on ${links.map(([address, words], index) => html`${index > 0 && ' · '}<a href="${address}">${words}</a>`)}</span>`
  );
}

/** Two charts stand side by side, and a map has the whole width. */
function laidOut(pictures: Picture[], title: string): Html {
  const placed = pictures.map(
    (picture) =>
      html`<div class="${isMap(picture.figure.chart) || picture.figure.chart.type === 'scatter' ? 'whole' : 'panel'}">${figure(picture.figure, picture.caption === title ? '' : picture.caption)}</div>`,
  );
  return html`<div class="side-by-side">${placed}</div>`;
}

async function answered(visit: Visit, report: Report, given: Given, query: Query): Promise<Html> {
  const { shelf, settings } = visit.service;
  const place = placeOf(reportPath(report.name), given, query);
  const asked = askReport(visit, report, given, place.page);
  const undrawn: string[] = [];
  // A large result is not asked twice at once, as its chart may be of the same rows.
  const drawing = (report.large ? asked : Promise.resolve())
    .then(() => picturesOf(visit, report, given))
    .catch((error: unknown) => {
      undrawn.push(`The chart could not be drawn. ${explain(error)}`);
      return [];
    });
  const [answer, pictures] = await Promise.all([asked, drawing]);
  const linking = linkingOf(report, given);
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
  return html`<p class="scope">${period && html`<b>${period}</b>`}${await subjects(visit, given, answer.sql, linking)}</p>
${notesOf(visit, [...answer.notes, ...undrawn])}
${answer.total !== 0 && laidOut(pictures, report.title)}
${table && html`<h2>The figures</h2>${table}`}
${takeAway(answer, `/api${place.path}`, given, words)}
<details><summary>The SQL</summary><pre tabindex="0" data-copy><code>${answer.sql}</code></pre>
<form action="/sql"><input type="hidden" name="q" value="${answer.sql}"><button>Edit it on the SQL page</button></form></details>`;
}

export async function reportPage(
  visit: Visit,
  query: Record<string, string>,
  name: string,
): Promise<Page | Elsewhere> {
  const report = visit.service.shelf.named(name);
  const { title, parameters } = report;
  const given = givenIn(query, parameters);
  if (given.format && !parameters.some((parameter) => parameter.name === 'format'))
    return { goTo: addressOf(`/api${reportPath(report.name)}`, given) };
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
