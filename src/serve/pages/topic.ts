import { asObjects } from '../../engines/engine.js';
import { filesNeeded } from '../../reports/availability.js';
import { FARE_CITIES } from '../../reports/names/index.js';
import { loadedPeriods } from '../../reports/periods.js';
import type { Report } from '../../reports/report.js';
import { UnknownName } from '../../reports/run-report.js';
import { periodRanges } from '../../schema/period.js';
import { UserError } from '../../shared/errors.js';
import type { Value } from '../../shared/sql.js';
import { listOf, withCommas } from '../../shared/text.js';
import { type Html, html } from '../../site/html.js';
import { askReport, type Given } from '../answers.js';
import type { Directory, Traffic } from '../directory.js';
import { periodCovered } from '../periods.js';
import type { Topic, View } from '../topics.js';
import type { Visit } from '../visit.js';
import { givenIn } from './form.js';
import { failure, notesOf } from './layout.js';
import { panelOf } from './panel.js';

/** An airport, a carrier or a route. */
export interface Subject {
  /** Such as "from ORD", to end a sentence. */
  phrase: string;
  /** Its codes under each name that some report has for them. */
  given: Given;
  mayOccurIn(traffic: Traffic): boolean;
  period?: string;
  directory: Directory;
}

export interface Section {
  title: string;
  /** The months and the traffic that it stands on. */
  basis?: string;
  /** Large figures for the top of the page. */
  headlines: Html[];
  content?: Html;
  /** Without content, what the lake lacks. */
  whyEmpty?: string[];
}

const NOUNS: Record<Traffic, string> = {
  flights: 'flights',
  segments: 'T-100 traffic',
  fares: 'fares',
  routes: 'routes',
};

/** What its files take in, lest a foreign airport's share of it pass for all its traffic. */
const REACH: Partial<Record<Traffic, string>> = {
  flights: 'domestic flights of the larger US carriers',
  segments: 'flights to, from and within the US',
  fares: 'a sample of US domestic tickets',
};

/** What a report takes of the subject and its period. */
export function questionFor({ parameters }: Report, { given, period }: Subject, more: Given = {}): Given {
  const quarter = parameters.find(({ name, type }) => name === 'quarter' && period && type.parse(period));
  const all = Object.entries({
    ...given,
    ...(period && { period }),
    ...(quarter && { quarter: period }),
    ...more,
  });
  const taken = all.filter(([name]) => parameters.some((parameter) => parameter.name === name));
  return givenIn(Object.fromEntries(taken) as Given, parameters);
}

/** The subject's codes are known to be right, so a report that finds no rows need not look them up as names. */
function takingCodes({ service }: Visit, name: string): Report {
  const report = service.shelf.named(name);
  const parameters = report.parameters.map((parameter) =>
    parameter.type.vocabulary === FARE_CITIES
      ? parameter
      : { ...parameter, type: { ...parameter.type, vocabulary: undefined } },
  );
  return { ...report, parameters };
}

function largeFigure(column: string, value: Value): string {
  if (column.endsWith('_pct')) return `${Number(value).toFixed(2)}%`;
  return column.endsWith('_usd') ? `$${withCommas(Number(value).toFixed(2))}` : withCommas(String(value));
}

async function headlinesOf(visit: Visit, { summary }: View, subject: Subject): Promise<Html[]> {
  if (!summary) return [];
  const report = takingCodes(visit, summary.report);
  const given = questionFor(report, subject, { by: 'all' });
  const [row = {}] = asObjects(await askReport(visit, report, given));
  const period = periodCovered(visit.manifest, report, given);
  return Object.entries(summary.figures).flatMap(([column, words]) => {
    const value = row[column] ?? null;
    return value === null
      ? []
      : html`<li><strong>${largeFigure(column, value)}</strong> ${words}<small>${period}</small>`;
  });
}

/** A view's content, or else why it has none. */
async function viewOf(visit: Visit, view: View, subject: Subject): Promise<Omit<Section, 'title'> | string> {
  const { manifest } = visit;
  const asked = view.panels.map((panel) => {
    const report = takingCodes(visit, panel.report);
    return { panel, report, given: questionFor(report, subject, panel.given) };
  });
  const last = asked.at(-1);
  if (!last) return '';
  const needed = filesNeeded(manifest, last.report);
  if (needed.length > 0) return `Load ${listOf(needed)} with \`airlake ingest\`.`;
  const loaded = periodRanges(loadedPeriods(manifest.tables, last.report)).replaceAll('..', ' to ');
  const none = `The lake has no ${view.traffic ? NOUNS[view.traffic] : 'fares of city pairs'} ${subject.phrase}`;
  const reach = view.traffic && REACH[view.traffic];
  const files =
    loaded &&
    ` Its files cover ${loaded}${reach ? ` (${reach})` : ''}; for other periods, load ${listOf(filesNeeded({ ...manifest, tables: {} }, last.report))}.`;
  if (view.traffic && !subject.mayOccurIn(view.traffic)) return `${none}.${files}`;
  const period = periodCovered(manifest, last.report, last.given);
  if (loaded && !period) return `${none} in ${subject.period}.${files}`;
  const takesPeriod = last.given.period !== undefined || last.given.quarter !== undefined;
  if (loaded && subject.period !== undefined && !takesPeriod)
    return `Fares of city pairs are by quarter, and ${subject.period} is not whole quarters.`;

  const [headlines, ...answers] = await Promise.all([
    headlinesOf(visit, view, subject),
    ...asked.map(({ report, given }) => askReport(visit, report, given)),
  ]).catch((error: unknown): [Html[]] => {
    if (error instanceof UnknownName) return [[]];
    throw error;
  });
  const panels = asked.flatMap((question, index) => {
    const answer = answers[index];
    return (answer && panelOf({ ...question, answer }, subject.directory, subject.period)) ?? [];
  });
  if (panels.length === 0) return `${none}${period === loaded ? '' : ` in ${period}`}.${files}`;
  // The line above the panels says which months they stand on.
  const notes = answers
    .flatMap((answer) => (answer.total ? answer.notes : []))
    .filter((note) => subject.period !== undefined || !note.startsWith('Of '));
  return {
    headlines,
    basis: [period, reach].filter(Boolean).join(' · '),
    content: html`${notesOf(visit, notes)}<div class="side-by-side">${panels}</div>`,
  };
}

export async function sectionOf(visit: Visit, { title, views }: Topic, subject: Subject): Promise<Section> {
  const reasons: string[] = [];
  try {
    for (const view of views) {
      const shown = await viewOf(visit, view, subject);
      if (typeof shown !== 'string') return { title, ...shown };
      reasons.push(shown);
    }
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    return { title, headlines: [], content: failure(error.message) };
  }
  return { title, headlines: [], whyEmpty: reasons };
}
