import { GREAT_CIRCLE_MACRO } from '../engines/athena-dialect.js';
import { columnsOf } from '../schema/table.js';
import { foldSql } from '../shared/text.js';
import { findConnectedGroups } from './connected-groups.js';
import { type DerivedTable, LON_LAT, lonLatSql } from './derived-table.js';
import { AIRPORTS, NETWORK_ROUTES } from './network.js';

const WIDEST_GAP_KM = 150;

export const NETWORK_AIRPORTS: DerivedTable = {
  name: 'network_airports',
  description: 'Each OpenFlights airport with its city and its number of routes.',
  columns: columnsOf({
    airport_id: ['integer', 'OpenFlights airport id.'],
    code: ['varchar', 'Its IATA code, else its ICAO code, else its id.'],
    iata: ['varchar', 'IATA code.'],
    icao: ['varchar', 'ICAO code.'],
    name: ['varchar', 'Airport name.'],
    city_id: ['integer', 'Its city in `cities`.'],
    city: ['varchar', "That city's name."],
    country: ['varchar', 'Country or territory.'],
    latitude: ['double', 'Degrees north.'],
    longitude: ['double', 'Degrees east.'],
    lon_lat: LON_LAT,
    routes: ['integer', 'Routes out plus routes in.'],
  }),
  from: [AIRPORTS],
  helpedBy: [NETWORK_ROUTES],
  prepare: {
    revision: 1,
    async run(bench) {
      await bench.run(`
        ${GREAT_CIRCLE_MACRO};
        create table named as
        select * replace (coalesce(city, name, iata, icao) as city) from airports where is_airport`);
      await findConnectedGroups(
        bench,
        'select airport_id from named',
        `select a.airport_id, b.airport_id
        from named as a join named as b on lower(a.city) = lower(b.city) and a.country is not distinct from b.country
        where great_circle_distance(a.latitude, a.longitude, b.latitude, b.longitude) <= ${WIDEST_GAP_KM}`,
      );
    },
  },
  query: `
    with ends as (
      select id, count(*) as routes
      from (select unnest([origin_airport_id, dest_airport_id]) as id from network_routes) group by id
    )
    select named.* replace (first_value(city) over (partition by group_id order by airport_id) as city),
      coalesce(iata, icao, cast(airport_id as varchar)) as code, group_id as city_id,
      ${lonLatSql()} as lon_lat, coalesce(routes, 0) as routes
    from named join groups on groups.id = airport_id left join ends on ends.id = airport_id
    order by airport_id`,
};

export const CITIES: DerivedTable = {
  name: 'cities',
  description: `Airports with the same city name and country that are linked by gaps of at most ${WIDEST_GAP_KM} km.`,
  columns: columnsOf({
    city_id: ['integer', 'The lowest id among its airports.'],
    name: ['varchar', 'City name, as that airport spells it.'],
    country: ['varchar', 'Country or territory.'],
    airports: ['integer', 'Airports in it.'],
    routes: ['integer', 'Routes out plus routes in.'],
    hub: ['varchar', 'Code of its busiest airport.'],
    latitude: ['double', "That airport's degrees north."],
    longitude: ['double', "That airport's degrees east."],
    lon_lat: LON_LAT,
  }),
  from: [NETWORK_AIRPORTS],
  query: `
    select city_id, city as name, country, count(*) over city as airports, sum(routes) over city as routes,
      code as hub, latitude, longitude, lon_lat
    from network_airports
    window city as (partition by city_id)
    qualify row_number() over (partition by city_id order by network_airports.routes desc, iata, code) = 1
    order by city_id`,
};

export const PLACES: DerivedTable = {
  name: 'places',
  description:
    'What each airport code, `city` and `city, country` can mean: a row for each meaning and its airports.',
  columns: columnsOf({
    name: ['varchar', 'The text in lower case. A name with accents is here with and without them.'],
    code_rank: ['integer', '1 for the meaning taken when the text is in capitals: a code first.'],
    city_rank: ['integer', '1 for the meaning taken otherwise: the city with the most routes first.'],
    label: ['varchar', 'The meaning, for people.'],
    code: ['varchar', 'A code that selects it, or its busiest airport.'],
    latitude: ['double', "That airport's degrees north."],
    longitude: ['double', "That airport's degrees east."],
    airport_id: ['integer', 'One airport of the meaning.'],
    city_id: ['integer', "That airport's city."],
  }),
  from: [NETWORK_AIRPORTS],
  helpedBy: [CITIES],
  query: `
    with written as (
      select unnest([iata, icao, code]) as text, false as is_city, airport_id as id, iata,
        concat_ws(', ', name, country) as label, code, latitude, longitude, routes
      from network_airports
      union all
      select unnest([name, name || ', ' || country]), true, city_id, null,
        concat_ws(', ', name, country), hub, latitude, longitude, routes
      from cities
    ),
    meanings as (
      select distinct * exclude (text) from (
        select *, unnest([lower(text), ${foldSql(`regexp_replace(text, '\\s*,\\s*', ', ', 'g')`)}]) as name from written
      ) where name is not null
    ),
    ranked as (
      select *,
        row_number() over (
          partition by name order by name is not distinct from lower(iata) desc, routes > 0 desc, is_city, routes desc, id
        ) as code_rank,
        row_number() over (partition by name order by routes > 0 desc, is_city desc, routes desc, id) as city_rank
      from meanings
    )
    select ranked.*, airport_id, city_id
    from ranked join network_airports on city_id = id where is_city
    union all
    select ranked.*, airport_id, city_id
    from ranked join network_airports on airport_id = id where not is_city
    order by name, city_rank, airport_id`,
};
