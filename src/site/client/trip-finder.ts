import { counted, didYouMean, listOf } from '../../shared/text.js';
import { type Datum, type Figure, headingOf, type Network } from '../page-data.js';
import { dataIn, drawToFit, element, within } from './dom.js';
import { exact } from './look.js';
import { lineMap, pointMap } from './maps.js';
import { type Place, TripSearch } from './trip-search.js';

const SUGGESTIONS = 8;
const HOPS_IF_NOT_GIVEN = 1;

interface Answer {
  sentence: string;
  figure?: Figure;
}

function tripAnswer(search: TripSearch, from: Place, to: Place, mostFlights: number): Answer {
  if (from.airports.some((airport) => to.airports.includes(airport)))
    return { sentence: 'No trip is needed: the two places share an airport.' };
  const rows = search.trip(from, to);
  if (rows.length === 0) return { sentence: `No trip exists from ${from.label} to ${to.label}.` };
  if (rows.length > mostFlights)
    return { sentence: `No trip within ${counted(mostFlights, 'flight')}: the best needs ${rows.length}.` };
  const km = Math.round(rows.reduce((sum, leg) => sum + Number(leg.km), 0));
  return {
    sentence: `${from.label} to ${to.label}: ${counted(rows.length, 'flight')}, ${exact(km)} km.`,
    figure: { chart: { type: 'lines', label: 'origin', to: 'dest' }, rows },
  };
}

function reachAnswer(search: TripSearch, from: Place, hops: number): Answer {
  const rows = search.reachable(from, hops);
  return {
    sentence: `${counted(rows.length, 'city', 'cities')} within ${counted(hops, 'flight')} of ${from.label}.`,
    figure: rows.length > 0 ? { chart: { type: 'points', label: 'city', colour: 'hops' }, rows } : undefined,
  };
}

function answerFor(search: TripSearch, typed: string[], hops: number | undefined): Answer {
  const meanings = typed.map((text) => search.meaningsOf(text));
  const unknown = typed.find((_, index) => meanings[index]?.length === 0);
  const [from, to] = meanings.map(([first]) => first);
  if (unknown !== undefined || !from) {
    const near = didYouMean(
      unknown ?? '',
      search.places.map(({ selector }) => selector),
    );
    return { sentence: `No airport or city with routes is called "${unknown}".${near}` };
  }
  const answer = to
    ? tripAnswer(search, from, to, hops ?? Infinity)
    : reachAnswer(search, from, hops ?? HOPS_IF_NOT_GIVEN);
  const others = meanings
    .flatMap((places) => places.slice(1))
    .map(({ label, airports, isCity }) =>
      isCity ? `${label} (${airports.toSorted((a, b) => b.routes - a.routes)[0]?.code})` : label,
    );
  return others.length > 0
    ? { ...answer, sentence: `${answer.sentence} For ${listOf(others, 'or')}, type its code.` }
    : answer;
}

function fillTable(table: HTMLTableElement, rows: Datum[]): void {
  const columns = Object.keys(rows[0] ?? {}).filter((name) => name !== 'wkt');
  const className = (name: string): string => (typeof rows[0]?.[name] === 'number' ? 'n' : '');
  const cell = (row: Datum, name: string): Element => {
    const value = row[name];
    return element(
      'td',
      { className: className(name) },
      typeof value === 'number' ? exact(value) : String(value ?? ''),
    );
  };
  table.replaceChildren(
    element(
      'thead',
      {},
      element(
        'tr',
        {},
        ...columns.map((name) =>
          element('th', { scope: 'col', className: className(name) }, headingOf(name)),
        ),
      ),
    ),
    element('tbody', {}, ...rows.map((row) => element('tr', {}, ...columns.map((name) => cell(row, name))))),
  );
}

export function mountTripFinder(root: Element): void {
  const search = new TripSearch(dataIn<Network>(root));
  const field = (name: string): HTMLInputElement => within(root, `[name=${name}]`);
  const [from, to, hops] = [field('from'), field('to'), field('hops')];
  for (const input of [from, to]) {
    input.oninput = () => {
      const options = search
        .suggestions(input.value, SUGGESTIONS)
        .map(({ selector, label }) => element('option', { value: selector, label }));
      input.list?.replaceChildren(...options);
    };
  }

  let figure: Figure | undefined;
  const redraw = drawToFit(within(root, '.chart'), (width) =>
    figure ? (figure.chart.type === 'lines' ? lineMap : pointMap)(figure, width) : [],
  );
  const show = (): void => {
    const answer = answerFor(
      search,
      [from.value, ...(to.value.trim() ? [to.value] : [])],
      Number(hops.value) || undefined,
    );
    figure = answer.figure;
    within(root, '.answer').textContent = answer.sentence;
    within<HTMLElement>(root, '.scroll').hidden = !figure;
    fillTable(within(root, 'table'), figure?.rows ?? []);
    redraw();
  };
  within<HTMLFormElement>(root, 'form').onsubmit = (event) => {
    event.preventDefault();
    show();
  };
  from.value = search.places[0]?.selector ?? '';
  show();
}
