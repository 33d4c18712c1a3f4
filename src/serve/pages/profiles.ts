import { filesNeeded } from '../../reports/availability.js';
import { bind } from '../../reports/bind.js';
import { loadedPeriods } from '../../reports/periods.js';
import { groupedBy } from '../../shared/collections.js';
import { UserError } from '../../shared/errors.js';
import { didYouMean, listOf } from '../../shared/text.js';
import { type Html, html } from '../../site/html.js';
import { figure } from '../../site/page-parts.js';
import { rowCount } from '../../store/manifest.js';
import { addressOf, airportPath, carrierPath, reportPath, routePath } from '../addresses.js';
import type { Listed } from '../directory.js';
import { NotFound } from '../failures.js';
import { pictureOf } from '../figures.js';
import { byGroup } from '../shelf.js';
import { type Kind, topicsOf } from '../topics.js';
import type { Visit } from '../visit.js';
import { formFor, givenIn } from './form.js';
import { answerPart, type Elsewhere, failure, notesOf, type Page } from './layout.js';
import { asLines, townOf } from './panel.js';
import { questionFor, type Section, type Subject, sectionOf } from './topic.js';

/** The reports whose periods a profile offers. */
const DATED = ['punctuality', 'traffic', 'fares'];

interface Profile {
  kind: Kind;
  path: string;
  title: string;
  heading: Html;
  subject: Omit<Subject, 'period'>;
  /** The top of the page, if it has more than the large figures. */
  lead?(figures: Html | false, period: string | undefined): Html;
}

function listed<Found extends Listed>(all: Map<string, Found>, noun: string, code: string): Found {
  const found = all.get(code) ?? all.get(code.toUpperCase());
  if (found) return found;
  const busiest = [...all.values()].sort((a, b) => b.weight - a.weight).map(({ value }) => value);
  throw new NotFound(
    `The lake has no ${noun} "${code}".${didYouMean(code, busiest)} The search box also takes names.`,
  );
}

/** Every report with data that can be asked about the subject. */
function moreQuestions({ service, manifest }: Visit, subject: Subject, kind: Kind): Html {
  const links = service.shelf
    .all()
    .toSorted(byGroup)
    .flatMap(({ report }) => {
      if (!report || filesNeeded(manifest, report).length > 0) return [];
      const { airport, ...given } = questionFor(report, subject);
      const question = given.from === undefined && airport !== undefined ? { ...given, airport } : given;
      const named = Object.keys(question).filter((name) => Object.hasOwn(subject.given, name));
      // A trip needs both its ends.
      const lacksEnd =
        kind === 'airport' &&
        report.parameters.some(({ name, default: usual }) => name === 'to' && usual !== null);
      if (named.length < (kind === 'route' ? 2 : 1) || lacksEnd) return [];
      return html`<li><a href="${addressOf(reportPath(report.name), question)}">${report.title}</a>`;
    });
  return html`${links.length > 0 && html`<h2>More questions</h2><ul class="questions">${links}</ul>`}`;
}

function lookUpNotes({ manifest }: Visit): string[] {
  return rowCount(manifest.tables, 'airport_labels') > 0
    ? []
    : [
        'For maps and the names of airports, load airports.dat from OpenFlights or T_MASTER_CORD.csv from BTS.',
      ];
}

/** The sections without rows, where several that lack the same file say so once. */
function lacks(visit: Visit, sections: Section[]): Html[] {
  const reasons = sections.flatMap(({ title, whyEmpty = [] }) =>
    whyEmpty.map((reason) => ({ title, reason })),
  );
  const titled = [...groupedBy(reasons, ({ reason }) => reason)].map(([reason, all]) => ({
    reason,
    heading: listOf(all.map(({ title }, index) => (index > 0 ? title.toLowerCase() : title))),
  }));
  return [...groupedBy(titled, ({ heading }) => heading)].map(
    ([heading, all]) =>
      html`<section class="empty"><h2>${heading}</h2>${notesOf(
        visit,
        all.map(({ reason }) => reason),
      )}</section>`,
  );
}

async function answered(visit: Visit, profile: Profile, period: string | undefined): Promise<Html> {
  const subject = { ...profile.subject, period };
  const sections = await Promise.all(topicsOf(profile.kind).map((topic) => sectionOf(visit, topic, subject)));
  const headlines = sections.flatMap((section) => section.headlines);
  const figures = headlines.length > 0 && html`<ul class="headlines">${headlines}</ul>`;
  return html`${profile.lead?.(figures, period) ?? figures}
${sections.map(({ title, basis, content }) => content && html`<section class="topic"><h2>${title}${basis && html` <small>${basis}</small>`}</h2>${content}</section>`)}
${lacks(visit, sections)}
${moreQuestions(visit, subject, profile.kind)}`;
}

async function profilePage(visit: Visit, query: Record<string, string>, profile: Profile): Promise<Page> {
  const { shelf } = visit.service;
  const punctuality = shelf.named('punctuality');
  const parameters = punctuality.parameters.filter(({ name }) => name === 'period');
  const given = givenIn({ period: query.period ?? '' }, parameters);
  const loaded = DATED.flatMap((name) => loadedPeriods(visit.manifest.tables, shelf.named(name)));
  let status: Page['status'];
  let answer: Html;
  try {
    bind(punctuality, given);
    answer = await answered(visit, profile, given.period);
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    [status, answer] = [400, failure(error.message)];
  }
  return {
    title: [profile.title, ...Object.values(given)].join(' · '),
    status,
    content: html`<div class="profile"><div><p class="kicker">${profile.kind}</p>${profile.heading}${notesOf(visit, lookUpNotes(visit))}</div>
${loaded.length > 0 && formFor(visit, profile.path, parameters, given, loaded)}</div>
${answerPart(visit, answer)}`,
  };
}

function headingOf({ value, name, detail }: Listed, notes: string[] = []): Html {
  const facts = [value !== name && value, detail].filter(Boolean);
  return html`<h1>${name}</h1><p class="standfirst">${facts.join(' · ')}</p>${notes.map((note) => html`<p class="note">${note}</p>`)}`;
}

export async function airportPage(
  visit: Visit,
  query: Record<string, string>,
  typed: string,
): Promise<Page | Elsewhere> {
  const directory = await visit.directory();
  if (
    directory.areas.some(({ value }) => value === typed.toUpperCase()) &&
    !directory.airports.has(typed.toUpperCase())
  )
    return { goTo: addressOf('/search', { q: typed }) };
  const airport = listed(directory.airports, 'airport', typed);
  const code = airport.value;
  return profilePage(visit, query, {
    kind: 'airport',
    path: airportPath(code),
    title: `${airport.name} (${code})`,
    heading: headingOf(airport),
    subject: {
      phrase: `from ${code}`,
      given: { from: code, airport: code, city: code, near: code },
      mayOccurIn: (traffic) => airport.occursIn.has(traffic),
      directory,
    },
  });
}

export async function carrierPage(visit: Visit, query: Record<string, string>, typed: string): Promise<Page> {
  const directory = await visit.directory();
  const carrier = listed(directory.carriers, 'carrier', typed);
  const { value: code, name, trafficName, networkName } = carrier;
  const firstWord = (text: string): string | undefined => text.toLowerCase().split(/\W/)[0];
  const otherNames = Object.entries({ 'T-100': trafficName, OpenFlights: networkName }).flatMap(
    ([source, other]) =>
      other !== null && firstWord(other) !== firstWord(name)
        ? `In ${source}, ${code} is “${other}”, which may be another airline.`
        : [],
  );
  return profilePage(visit, query, {
    kind: 'carrier',
    path: carrierPath(code),
    title: `${name} (${code})`,
    heading: headingOf(carrier, otherNames),
    subject: {
      phrase: `of ${code}`,
      given: { carrier: code, airline: code },
      mayOccurIn: (traffic) => carrier.occursIn.has(traffic),
      directory,
    },
  });
}

export async function routePage(visit: Visit, query: Record<string, string>, typed: string): Promise<Page> {
  const [, first, second] = /^([^-]+)-([^-]+)$/.exec(typed) ?? [];
  if (!first || !second) throw new NotFound(`A route is two airport codes, such as JFK-LAX, not "${typed}".`);
  const directory = await visit.directory();
  const [origin, dest] = [
    listed(directory.airports, 'airport', first),
    listed(directory.airports, 'airport', second),
  ];
  const [from, to] = [origin.value, dest.value];
  return profilePage(visit, query, {
    kind: 'route',
    path: routePath(from, to),
    title: `${from} to ${to}`,
    heading: html`<h1>${townOf(directory, from)} to ${townOf(directory, to)}</h1><p class="standfirst">${from}–${to}</p>`,
    subject: {
      phrase: `from ${from} to ${to}`,
      given: { from, to, city: from, 'other-city': to },
      mayOccurIn: (traffic) => origin.occursIn.has(traffic) && dest.occursIn.has(traffic),
      directory,
    },
    lead(figures, period) {
      const link = (path: string, words: string): Html =>
        html`<a href="${addressOf(path, { period })}">${words}</a>`;
      const line = asLines([{ origin: from, dest: to }], directory);
      const picture = pictureOf({ type: 'lines', label: 'origin', to: 'dest' }, line, { period }, '');
      return html`<div class="ends"><div>${figures}<dl>
<dt>From<dd>${link(airportPath(from), `${origin.name} (${from})`)}
<dt>To<dd>${link(airportPath(to), `${dest.name} (${to})`)}
<dt>Return<dd>${link(routePath(to, from), `${to}–${from}`)}</dl></div>
${picture && figure(picture.figure, '')}</div>`;
    },
  });
}
