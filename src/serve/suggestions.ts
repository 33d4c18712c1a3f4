import { PARAMETER_TYPES, type ParameterType } from '../reports/parameter-types.js';
import { airportPath, carrierPath, reportPath, routePath } from './addresses.js';
import type { Directory } from './directory.js';
import { type Entry, entryOf, matching } from './matching.js';
import type { Shelf } from './shelf.js';
import type { Suggestion } from './suggestion.js';
import type { Visit } from './visit.js';

const MOST_SUGGESTED = 8;
/** Between the two ends of a route. A space alone parts only two codes. */
const BETWEEN = /\s+to\s+|\s*(?:->|[-–—→>])\s*|(?<=^\w{3})\s+(?=\w{3}$)/i;

function networkPlaces({ airports, areas }: Directory): Entry[] {
  return [...areas, ...[...airports.values()].filter(({ isInNetwork }) => isInNetwork)];
}

/** What each type of parameter is completed from. */
const VOCABULARIES: Record<string, (directory: Directory) => Iterable<Entry>> = {
  airport: ({ airports }) => airports.values(),
  airports: ({ airports, areas }) => [...areas, ...airports.values()],
  place: networkPlaces,
  location: networkPlaces,
  carrier: ({ carriers }) =>
    [...carriers.values()].filter(({ occursIn }) => [...occursIn].some((traffic) => traffic !== 'routes')),
  airline: ({ airlines }) => airlines,
  country: ({ countries }) => countries,
  state: ({ states }) => states,
  'fare-city': ({ fareCities }) => fareCities,
};

/** The `kind` under which the values of a type are suggested; undefined if they are not. */
export function kindOf(type: ParameterType): string | undefined {
  return Object.keys(VOCABULARIES).find((kind) => PARAMETER_TYPES[kind] === type);
}

function suggestionOf({ value, name, detail }: Entry, href?: string): Suggestion {
  return { value, code: value === name ? undefined : value, name, detail, href };
}

function routesCalled({ airports }: Directory, text: string): Suggestion[] {
  const ends = text.trim().split(BETWEEN);
  if (ends.length !== 2 || ends.some((end) => end.length < 2)) return [];
  const [origins = [], dests = []] = ends.map((end) => {
    const exact = airports.get(end.toUpperCase());
    const found = exact?.weight ? [exact] : matching(airports.values(), end);
    return found.filter(({ weight }) => weight > 0).slice(0, 3);
  });
  return origins.flatMap((origin) =>
    dests
      .filter((dest) => dest !== origin)
      .map((dest) => {
        const value = `${origin.value}-${dest.value}`;
        return {
          value,
          code: value,
          name: `${origin.name} to ${dest.name}`,
          detail: 'Route',
          href: routePath(origin.value, dest.value),
        };
      }),
  );
}

export type Found = Record<'routes' | 'airports' | 'carriers' | 'reports', Suggestion[]> & {
  /** The best of all kinds. */
  best: Suggestion[];
};

/** The pages that a text may mean. */
export function search(directory: Directory, shelf: Shelf, text: string, most: number): Found {
  const { airports, carriers, areas } = directory;
  const pageOf = (entry: Entry): Suggestion =>
    airports.get(entry.value) === entry
      ? suggestionOf(entry, airportPath(entry.value))
      : { ...suggestionOf(entry, carrierPath(entry.value)), detail: 'Carrier' };
  const area = areas.find(({ value }) => value === text.trim().toUpperCase());
  const members = area?.detail.split(', ').flatMap((code) => airports.get(code) ?? []) ?? [];
  const entries = [
    ...new Set<Entry>([...members, ...matching([...airports.values(), ...carriers.values()], text)]),
  ];
  const titles = shelf
    .all()
    .flatMap(({ report }) => (report ? entryOf(report.name, report.title, 'Report', 0) : []));
  const reports = matching(titles, text).map((entry) => ({
    ...suggestionOf(entry, reportPath(entry.value)),
    code: undefined,
  }));
  const some = (isWanted: (entry: Entry) => boolean): Suggestion[] =>
    entries.filter(isWanted).slice(0, most).map(pageOf);
  const isAirport = (entry: Entry): boolean => airports.get(entry.value) === entry;
  const isLikely = ({ weight, value }: Entry): boolean => weight > 0 || value === text.trim();
  // Raleigh-Durham is an airport, and no route from one Raleigh to some Durham.
  const routes = text.includes('-') && entries.some(isLikely) ? [] : routesCalled(directory, text);
  return {
    routes,
    airports: some(isAirport),
    carriers: some((entry) => !isAirport(entry)),
    reports,
    best: [...some(isLikely), ...routes, ...reports, ...some((entry) => !isLikely(entry))].slice(0, most),
  };
}

/** A keystroke on a lake that bills asks nothing of AWS: it gets the names that were read with the page. */
async function directoryFor(visit: Visit): Promise<Directory | undefined> {
  if (visit.service.lake.isBilled) return visit.service.directory?.loading;
  await visit.look();
  return visit.directory();
}

/** For a parameter of some `kind`, or without one for the search box. */
export async function suggestionsFor(
  visit: Visit,
  { kind, q = '' }: Record<string, string>,
): Promise<Suggestion[]> {
  const directory = await directoryFor(visit);
  if (!directory) return [];
  if (kind === undefined) return search(directory, visit.service.shelf, q, MOST_SUGGESTED).best;
  const entries = Object.hasOwn(VOCABULARIES, kind) ? VOCABULARIES[kind]?.(directory) : undefined;
  return matching(entries ?? [], q)
    .slice(0, MOST_SUGGESTED)
    .map((entry) => suggestionOf(kind === 'carrier' ? { ...entry, detail: '' } : entry));
}
