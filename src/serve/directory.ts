import type { Snapshot } from '../engines/snapshot.js';
import { METRO_AREAS } from '../reports/names/metro-areas.js';
import { rowsOf } from '../reports/names/vocabulary.js';
import { groupedBy } from '../shared/collections.js';
import { type Entry, entryOf } from './matching.js';

/** The tables in which an airport or a carrier can occur. */
export type Traffic = 'flights' | 'segments' | 'fares' | 'routes';

export interface Listed extends Entry {
  occursIn: Set<Traffic>;
}

export interface Airport extends Listed {
  lonLat: string | null;
  isInNetwork: boolean;
}

export interface Carrier extends Listed {
  /** Its names in T-100 and in OpenFlights, where the code may be another airline's. */
  trafficName: string | null;
  networkName: string | null;
}

/** All that can be searched for or completed, small enough to be kept in memory. */
export interface Directory {
  airports: Map<string, Airport>;
  carriers: Map<string, Carrier>;
  /** The carriers of OpenFlights' routes, by their names there. */
  airlines: Entry[];
  areas: Entry[];
  countries: Entry[];
  states: Entry[];
  fareCities: Entry[];
}

/** The weights only rank. A hundred passengers count as a flight, and a route as a month of daily ones. */
const ACTIVITY = `
  with activity as (
    select 'flights' as traffic, carrier_code, origin, dest, 1e0 * flights as weight from flight_totals
    union all select 'segments', carrier_code, origin, dest, coalesce(passengers, 0) / 100e0 from segments
    union all select 'fares', carrier_code, origin, dest, passengers / 10e0 from fare_totals
    union all select 'routes', airline_code, origin, dest, 30e0 from routes
  )
  select side.part = 0 as is_carrier, case side.part when 0 then carrier_code when 1 then origin else dest end as code,
    traffic, sum(weight) as weight
  from activity cross join (values (0), (1), (2)) as side (part)
  group by 1, 2, 3`;

const AIRPORTS = `
  select l.airport_code as code, l.name, l.lon_lat, coalesce(b.city, e.city, o.city) as city, o.name as other_name, o.icao
  from airport_labels as l
  left join (select airport_code, min(city) as city from bts_airports where holds_code group by 1) as b
    on b.airport_code = l.airport_code
  left join (select airport_code, min(city || coalesce(', ' || state_code, '')) as city from expo_airports group by 1) as e
    on e.airport_code = l.airport_code
  left join (
    select iata, min(coalesce(city || ', ', '') || country) as city, min(name) as name, min(icao) as icao
    from airports where is_airport group by 1
  ) as o on o.iata = l.airport_code`;

const CARRIERS = `
  select coalesce(c.carrier_code, a.airline_code) as code, c.latest_name, c.listed_name, a.name as network_name
  from carrier_labels as c full join route_airlines as a on a.airline_code = c.carrier_code`;

const NAMES = `
  select 'country' as kind, country as name, count(*) as weight from airports group by 2
  union all select 'country', country, 0 from airlines where active group by 2
  union all select 'state', state, 0 from states
  union all select 'fare city', ends.name, count(*) from city_fares cross join unnest(array[city_1, city_2]) as ends (name) group by 2`;

interface Activity {
  is_carrier: boolean;
  code: string | null;
  traffic: Traffic;
  weight: number;
}

type Names<Column extends string> = { code: string } & Record<Column, string | null>;

/** Every code that has a name or some traffic, with both. */
function joined<Row extends { code: string }, Made>(
  named: Row[],
  activity: Activity[],
  make: (code: string, names: Partial<Row>, weight: number, occursIn: Set<Traffic>) => Made,
): Map<string, Made> {
  const names = new Map(named.map((row) => [row.code, row]));
  const active = groupedBy(activity, ({ code }) => code);
  const codes = [...new Set([...names.keys(), ...active.keys()])].filter((code) => code !== null);
  return new Map(
    codes.map((code) => {
      const own = active.get(code) ?? [];
      const weight = own.reduce((sum, row) => sum + row.weight + 1, 0);
      return [code, make(code, names.get(code) ?? {}, weight, new Set(own.map(({ traffic }) => traffic)))];
    }),
  );
}

function areasOf(airports: Map<string, Airport>): Entry[] {
  return METRO_AREAS.flatMap(({ code, name, airports: codes }) => {
    const served = codes.flatMap((member) => airports.get(member) ?? []).filter(({ weight }) => weight > 0);
    if (code === '' || served.length < 2) return [];
    const weight = served.reduce((sum, airport) => sum + airport.weight, 0);
    return entryOf(code, `${name}, all airports`, served.map(({ value }) => value).join(', '), weight);
  });
}

export async function readDirectory({ engine }: Snapshot): Promise<Directory> {
  const [activity, airportNames, carrierNames, names] = await Promise.all([
    rowsOf<Activity>(engine, ACTIVITY),
    rowsOf<Names<'name' | 'lon_lat' | 'city' | 'other_name' | 'icao'>>(engine, AIRPORTS),
    rowsOf<Names<'latest_name' | 'listed_name' | 'network_name'>>(engine, CARRIERS),
    rowsOf<{ kind: string; name: string | null; weight: number }>(engine, NAMES),
  ]);
  const airports = joined(
    airportNames,
    activity.filter((row) => !row.is_carrier),
    (code, { name, city, other_name, icao, lon_lat = null }, weight, occursIn): Airport => ({
      ...entryOf(code, name ?? code, city ?? '', weight, [other_name, icao]),
      occursIn,
      lonLat: lon_lat,
      isInNetwork: Boolean(other_name) || occursIn.has('routes'),
    }),
  );
  // BTS lists NYC and its like among the airports, but they stand for several.
  for (const { code } of METRO_AREAS) if (airports.get(code)?.weight === 0) airports.delete(code);
  const carriers = joined(
    carrierNames,
    activity.filter((row) => row.is_carrier && !['99', '--'].includes(row.code ?? '')),
    (code, { latest_name, listed_name, network_name = null }, weight, occursIn): Carrier => {
      // The name that the reports of its traffic give it.
      const [first] = (['flights', 'segments', 'fares'] as const).filter((traffic) => occursIn.has(traffic));
      const name = first === 'segments' ? latest_name : first ? listed_name : (network_name ?? listed_name);
      // Some names end in a history of mergers.
      const [, short = code, history = ''] = /^(.+?)(?: \((.{20,})\))?$/s.exec(name ?? code) ?? [];
      return {
        ...entryOf(code, short, history, weight, first ? [latest_name, listed_name] : []),
        trafficName: occursIn.has('segments') ? (latest_name ?? null) : null,
        occursIn,
        networkName: network_name,
      };
    },
  );
  const ofKind = (wanted: string): Entry[] =>
    [
      ...groupedBy(
        names.filter(({ kind }) => kind === wanted),
        ({ name }) => name,
      ),
    ].flatMap(([name, rows]) =>
      name === null ? [] : entryOf(name, name, '', Math.max(...rows.map(({ weight }) => weight))),
    );
  return {
    airports,
    carriers,
    airlines: [...carriers.values()]
      .filter(({ occursIn }) => occursIn.has('routes'))
      .map(({ value, networkName, weight }) => entryOf(value, networkName ?? value, '', weight)),
    areas: areasOf(airports),
    countries: ofKind('country'),
    states: ofKind('state'),
    fareCities: ofKind('fare city'),
  };
}
