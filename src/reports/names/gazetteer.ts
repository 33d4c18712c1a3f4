import { literal, literals } from '../../shared/sql.js';
import { METRO_AREAS, type MetroArea } from './metro-areas.js';
import { countriesCalled, regionsCalled, statesCalled, usStatesCalled } from './regions.js';
import { isAbbreviated, type Meaning, ranked, squashed, wordsOf } from './vocabulary.js';

/** An airport with all that it may be called by. */
export interface KnownAirport {
  code: string;
  icao: string | null;
  name: string | null;
  city: string | null;
  /** Airports with the same are one city. Without it, those with the same city name and region are. */
  city_id: number | null;
  /** Such as "Boston, MA (Metropolitan Area)". */
  market: string | null;
  /** A US state's code or name. */
  state: string | null;
  country: string | null;
  weight: number;
}

export interface Place extends Meaning {
  /** Busiest first. */
  airports: KnownAirport[];
}

/** A way to read a text: a name, and for each word after it the regions that it can stand for. */
interface Reading {
  name: string;
  regions: string[][];
}

const FIT = { code: 0, city: 1, market: 2, metroArea: 3, wholeName: 4, words: 5 };
const COMMON_WORDS = new Set(
  'airport international intl regional municipal field airfield air base county national metropolitan area the of de'.split(
    ' ',
  ),
);
const AREA = /\s*\(?\b(metro(politan)?( area)?|area|market)\)?$/i;
const MOST_CODES_SHOWN = 8;

/** "Portland, ME" has one reading; "Portland ME" is that too, or all one name. */
function readingsOf(text: string): Reading[] {
  const [name = '', ...after] = text.split(',').map((part) => part.trim());
  const words = name.split(/\s+/);
  const parted = [
    [text, []],
    [name, after],
    [name, [after.join(', ')]],
    ...[1, 2, 3].map((last) => [words.slice(0, -last).join(' '), [words.slice(-last).join(' '), ...after]]),
  ] as [string, string[]][];
  return parted
    .map(([start, regions]) => ({ name: start, regions: regions.map(regionsCalled) }))
    .filter((reading) => squashed(reading.name) !== '' && reading.regions.every(({ length }) => length > 0));
}

function regionsOf({ state, country }: Pick<KnownAirport, 'state' | 'country'>): string[] {
  return [...usStatesCalled(state ?? ''), ...countriesCalled(country ?? '')];
}

function isIn(known: string[], { regions }: Reading): boolean {
  return regions.every((meant) => meant.some((region) => known.includes(region)));
}

/** "Dallas/Fort Worth" is also called by either part. */
function isCalled(name: string | null, { name: wanted }: Reading): string | undefined {
  return name === null
    ? undefined
    : [name, ...name.split('/')].find((part) => squashed(part) === squashed(wanted));
}

function whereIs({ state, country }: KnownAirport): string | null {
  return usStatesCalled(state ?? '')[0]?.slice(3) ?? country;
}

function placeOf(name: string, fit: number, members: KnownAirport[]): Place {
  const airports = members.toSorted((a, b) => b.weight - a.weight || (a.code < b.code ? -1 : 1));
  const served = airports.filter(({ weight }) => weight > 0);
  const codes = (served.length > 0 ? served : airports).map(({ code }) => code);
  const shown = [...codes.slice(0, MOST_CODES_SHOWN), ...(codes.length > MOST_CODES_SHOWN ? ['…'] : [])];
  const weight = served.reduce((sum, airport) => sum + airport.weight, 0);
  return { label: `${name} (${shown.join('+')})`, fit, weight, airports };
}

function groupsOf(
  airports: KnownAirport[],
  keyOf: (airport: KnownAirport) => unknown,
): [KnownAirport, ...KnownAirport[]][] {
  const groups = new Map<unknown, [KnownAirport, ...KnownAirport[]]>();
  for (const airport of airports.toSorted((a, b) => b.weight - a.weight)) {
    const group = groups.get(keyOf(airport));
    if (group) group.push(airport);
    else groups.set(keyOf(airport), [airport]);
  }
  return [...groups.values()];
}

function cities(airports: KnownAirport[], reading: Reading): Place[] {
  const named = airports.filter(({ city }) => isCalled(city, reading));
  return groupsOf(named, (airport) => airport.city_id ?? regionsOf(airport)[0] ?? airport.country)
    .filter((city) => city.some((airport) => isIn(regionsOf(airport), reading)))
    .map((city) =>
      placeOf([isCalled(city[0].city, reading), whereIs(city[0])].filter(Boolean).join(', '), FIT.city, city),
    );
}

function markets(airports: KnownAirport[], reading: Reading, fit: number): Place[] {
  // BTS calls the city New York, and its market New York City.
  const cityOf = (market: string | null): string =>
    (market?.split(',')[0] ?? '').replace('New York City', '$&/New York');
  const named = airports.filter(({ market }) => isCalled(cityOf(market), reading));
  return groupsOf(named, ({ market }) => market)
    .filter((market) => market.some((airport) => isIn(regionsOf(airport), reading)))
    .map((market) => placeOf(`the market ${market[0].market?.replace(AREA, '')}`, fit, market));
}

function metroAreaFit({ code, name, region }: MetroArea, reading: Reading): number | undefined {
  const [state] = usStatesCalled(region);
  if (!isIn(state ? [state, 'US'] : countriesCalled(region), reading)) return undefined;
  if (reading.name.toUpperCase() === code) return FIT.code;
  return isCalled(name, reading) ? FIT.metroArea : undefined;
}

function metroAreas(airports: KnownAirport[], reading: Reading): Place[] {
  return METRO_AREAS.flatMap((area) => {
    const fit = metroAreaFit(area, reading);
    const members = airports.filter(({ code }) => area.airports.includes(code));
    return fit === undefined || members.length === 0 ? [] : [placeOf(`the ${area.name} area`, fit, members)];
  });
}

function distinctive(name: string): string[] {
  return wordsOf(name).filter((word) => !COMMON_WORDS.has(word));
}

/** Each word is one of the airport's or its city's, or the words run together as some of its own do. */
function airportFit({ code, icao, name, city }: KnownAirport, { name: text }: Reading): number | undefined {
  if ([code, icao].includes(text.toUpperCase())) return text === text.toUpperCase() ? FIT.code : FIT.city;
  if (name === null) return undefined;
  const [wanted, own] = [distinctive(text), distinctive(name)];
  if (squashed(text) === squashed(name)) return FIT.wholeName;
  if (wanted.join('').length < 3) return undefined;
  if (wanted.join('') === own.join('')) return FIT.wholeName;
  const known = [...own, ...wordsOf(city ?? ''), code.toLowerCase()];
  const pairs = known.slice(1).map((word, index) => known[index] + word);
  const hasAll =
    wanted.every((word) => known.includes(word)) || [...known, ...pairs].includes(wanted.join(''));
  return hasAll ? FIT.words : undefined;
}

function singleAirports(airports: KnownAirport[], reading: Reading): Place[] {
  return airports.flatMap((airport) => {
    const fit = airportFit(airport, reading);
    return fit !== undefined && isIn(regionsOf(airport), reading)
      ? [placeOf(airport.name ?? airport.code, fit, [airport])]
      : [];
  });
}

/** Whether a text names a whole state or country, which must not pass for an airport that has it in its name. */
export function isRegion(text: string): boolean {
  return text.length > 3 && statesCalled(text).length + countriesCalled(text).length > 0;
}

/** What a text can mean, best first. A meaning that adds no airport to a better one is left out. */
export function placesCalled(text: string, airports: KnownAirport[]): Place[] {
  const isArea = AREA.test(text);
  const found = [
    ...readingsOf(text).flatMap((reading) => [
      ...cities(airports, reading),
      ...markets(airports, reading, FIT.market),
      ...metroAreas(airports, reading),
      ...(isRegion(text) ? [] : singleAirports(airports, reading)),
    ]),
    ...(isArea ? readingsOf(text.replace(AREA, '')) : []).flatMap((reading) => [
      ...markets(airports, reading, FIT.code),
      ...metroAreas(airports, reading).map((area) => ({ ...area, fit: FIT.city })),
    ]),
  ];
  const all = ranked(found);
  const [best] = all;
  const isCovered = ({ airports: own, weight }: Place, by: Place): boolean =>
    own.every((airport) => by.airports.includes(airport) || (weight > 0 && airport.weight === 0));
  return all
    .filter((place, index) => !all.slice(0, index).some((better) => isCovered(place, better)))
    .filter(
      ({ fit }, index) =>
        index === 0 ||
        (best?.fit !== FIT.code && (fit < FIT.words || best?.fit === fit || best?.fit === FIT.wholeName)),
    );
}

/**
 * A condition that holds for every airport that `placesCalled` could take, so that few are fetched.
 * Athena cannot strip accents, so names that have any all pass.
 */
export function mayBeCalled(text: string): string {
  const [name = ''] = text.split(',');
  const [word] = distinctive(name).filter((candidate) => !isAbbreviated(candidate));
  if (word === undefined || /^(saint|fort|mount|st|ft|mt)/.test(word)) return 'true';
  const names = ['code', 'icao', 'name', 'city', 'market']
    .map((column) => `coalesce(${column}, '')`)
    .join(" || '|' || ");
  const bare = [' ', '-', '.', "'", '/'].reduce(
    (sql, mark) => `replace(${sql}, ${literal(mark)}, '')`,
    `lower(${names})`,
  );
  const inMetroAreas = METRO_AREAS.flatMap(({ airports }) => airports);
  return `(strpos(${bare}, ${literal(word)}) > 0 or regexp_like(${names}, '[^ -~]') or code in (${literals(inMetroAreas)}))`;
}

/** The names to suggest for a text that is none of them. Those that have traffic are the likelier. */
export function namesOf(airports: KnownAirport[]): string[] {
  const served = airports.filter(({ weight }) => weight > 0).toSorted((a, b) => b.weight - a.weight);
  return (served.length > 0 ? served : airports).flatMap((airport) => [
    airport.code,
    ...(airport.city ? [[airport.city, whereIs(airport)].filter(Boolean).join(', ')] : []),
    ...(airport.name ? [airport.name] : []),
  ]);
}
