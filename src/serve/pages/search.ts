import { squashed } from '../../reports/names/vocabulary.js';
import { didYouMean } from '../../shared/text.js';
import { type Html, html } from '../../site/html.js';
import type { Directory } from '../directory.js';
import type { Suggestion } from '../suggestion.js';
import { search } from '../suggestions.js';
import type { Visit } from '../visit.js';
import type { Elsewhere, Page } from './layout.js';

const MOST_OF_A_KIND = 30;

export function suggestionList(heading: string, found: Suggestion[]): Html | false {
  const items = found.map(
    ({ href, code, name, detail }) =>
      html`<li><a href="${href}">${name}</a><span>${[code, detail].filter(Boolean).join(' · ')}</span>`,
  );
  return items.length > 0 && html`<h3>${heading}</h3><ul class="contents">${items}</ul>`;
}

function nearest({ airports, carriers }: Directory, text: string): string {
  const names = [...airports.values(), ...carriers.values()]
    .filter(({ weight }) => weight > 0)
    .sort((a, b) => b.weight - a.weight)
    .flatMap(({ name, detail }) => [detail.split(/[,/]/)[0] || (name.split(' ')[0] ?? ''), name]);
  return didYouMean(text, names);
}

export async function searchPage(visit: Visit, query: Record<string, string>): Promise<Page | Elsewhere> {
  const text = (query.q ?? '').trim().slice(0, 200);
  const directory = await visit.directory();
  const { routes, airports, carriers, reports, best } = search(
    directory,
    visit.service.shelf,
    text,
    MOST_OF_A_KIND,
  );
  const [first] = best;
  const isCode = first?.code?.replace('-', '') === text.replace(/\sto\s|\W/gi, '').toUpperCase();
  if (first?.href && (isCode || best.length === 1)) return { goTo: first.href };
  const titled = reports.find(({ name }) => squashed(name) === squashed(text));
  if (titled?.href) return { goTo: titled.href };
  const lists = Object.entries({ Airports: airports, Carriers: carriers, Routes: routes, Reports: reports });
  return {
    title: text === '' ? 'Search' : `Search · ${text}`,
    searched: text,
    content: html`<p class="kicker">Search</p><h1>${text || 'The busiest'}</h1>
${!first && html`<p class="standfirst">No airport, carrier, route or report is called that.${nearest(directory, text)}</p>`}
${lists.map(([heading, found]) => suggestionList(heading, found))}
<p class="prose">Type a code, a name or a city. For a route, type both ends, as in “JFK LAX” or “Madison to Denver”.</p>`,
  };
}
