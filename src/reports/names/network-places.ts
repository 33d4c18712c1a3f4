import { literal } from '../../shared/sql.js';
import type { KnownAirport } from './gazetteer.js';
import { metroAreaWithCode } from './metro-areas.js';
import { type Answer, type Question, rowsOf, tookNote } from './vocabulary.js';

const ROUTE_CODES = 'select origin as name from routes union select dest from routes';

/** A US airport on a shore may lie outside every outline, and then has the state of the nearest that does not. */
const AIRPORTS = `
  with located as (
    select a.airport_id, a.latitude, a.longitude, min(s.state) as state
    from network_airports as a join airport_states as s on s.airport_id = a.airport_id
    group by a.airport_id, a.latitude, a.longitude
  ),
  offshore as (
    select a.airport_id, min_by(l.state, great_circle_distance(a.latitude, a.longitude, l.latitude, l.longitude)) as state
    from network_airports as a cross join located as l
    where a.country = 'United States' and a.airport_id not in (select airport_id from located)
    group by a.airport_id
  )
  select * from (
    select a.code, a.icao, a.name, a.city, a.city_id, cast(null as varchar) as market, coalesce(l.state, o.state) as state,
      a.country, a.routes as weight
    from network_airports as a
    left join located as l on l.airport_id = a.airport_id
    left join offshore as o on o.airport_id = a.airport_id
  ) as known`;

/** A code, `City` or `City, Country`, which the table `places` holds and the query can look up itself. */
async function asListed({ engine, value }: Question, hasLocations: boolean): Promise<Answer | undefined> {
  const rank = value === value.toUpperCase() ? 'code_rank' : 'city_rank';
  const name = literal(value.toLowerCase());
  const location = `select 0, city from city_locations where ${name} in (city_key, lower(city)) union all`;
  const meanings = await rowsOf<{ place_rank: number; meaning: string }>(
    engine,
    `select * from (
      ${hasLocations ? location : ''}
      select min(${rank}), min_by(label, ${rank}) || ' (' || code || ')' from places where name = ${name} group by code
    ) as meanings (place_rank, meaning) order by place_rank`,
  );
  const [taken, ...others] = meanings;
  // Some copies of airports.dat list a metropolitan code as if it were an airport, which has no routes.
  if (!taken || (metroAreaWithCode(value) && taken.meaning.startsWith('All Airports'))) return undefined;
  if (taken.place_rank === 0 || others.length === 0) return { value, notes: [] };
  const named = others.map(({ meaning }) => meaning).join('; ');
  return {
    value,
    notes: [`Took ${taken.meaning}. The same name could mean ${named}. Give the code to select one.`],
  };
}

/** A name in `places`, or the codes of several airports joined by `+`. A location is one point, so it has one. */
export async function resolvePlace(question: Question, isLocation: boolean): Promise<Answer> {
  const { engine, text, value, steps } = question;
  const listed = await asListed(question, isLocation);
  if (listed) return listed;

  const { isRegion, mayBeCalled, namesOf, placesCalled } = await import('./gazetteer.js');
  const parts = /^\w{3,4}(\+\w{3,4})+$/.test(value) ? value.toUpperCase().split('+') : undefined;
  const airports = await rowsOf<KnownAirport>(
    engine,
    `${AIRPORTS} where ${parts ? 'true' : mayBeCalled(text)}`,
  );
  // Only the shared step reads a list, and a report may be older than that.
  const takesSeveral = !isLocation && steps.includes('place');
  if (takesSeveral && parts?.every((part) => airports.some(({ code }) => code === part)))
    return { value: parts.join('+'), notes: [] };

  const places = placesCalled(text, airports);
  const [place] = places;
  const onRoutes = `select name from (${ROUTE_CODES}) as codes where name = ${literal(value.toUpperCase())}`;
  if (!isLocation && !metroAreaWithCode(value) && (await rowsOf(engine, onRoutes)).length > 0)
    return { value, notes: [] };
  if (place) {
    const codes = place.airports.slice(0, takesSeveral ? undefined : 1).map(({ code }) => code);
    const cut =
      codes.length < place.airports.length
        ? [`This is for the busiest of its airports, ${codes.join()}.`]
        : [];
    return {
      value: codes.join('+'),
      notes: [tookNote(text, places, 'Give the code to select one.'), ...cut],
    };
  }
  const names = await rowsOf<{ label: string }>(
    engine,
    `select distinct if(name = lower(code), code, label) as label from places
    union ${isLocation ? 'select city from city_locations' : ROUTE_CODES} order by 1`,
  );
  const advice = isRegion(text) ? 'Give a city or an airport, not a state or country.' : undefined;
  return { known: [...names.map(({ label }) => label), ...namesOf(airports)], advice };
}
