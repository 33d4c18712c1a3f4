import { tableOf } from '../datasets/dataset.js';
import { openFlightsAirlines } from '../datasets/openflights-airlines.js';
import { openFlightsAirports } from '../datasets/openflights-airports.js';
import { openFlightsPlanes } from '../datasets/openflights-planes.js';
import { openFlightsRoutes } from '../datasets/openflights-routes.js';
import { columnsOf } from '../schema/table.js';
import { foldSql } from '../shared/text.js';
import type { DerivedTable } from './derived-table.js';

export const AIRPORTS = tableOf(openFlightsAirports);
const ROUTES = tableOf(openFlightsRoutes);

export const NETWORK_ROUTES: DerivedTable = {
  name: 'network_routes',
  description: 'Every row of `routes`, with its airports found: by id, else by a code that one airport has.',
  columns: columnsOf({
    airline_code: ['varchar', 'Code of the airline.'],
    origin: ['varchar', 'Code of the departure airport, as the route gives it.'],
    dest: ['varchar', 'Code of the arrival airport, as the route gives it.'],
    origin_airport_id: ['integer', 'The departure airport in `airports`; missing if it is not there.'],
    dest_airport_id: ['integer', 'The arrival airport in `airports`; missing if it is not there.'],
    codeshare: ['boolean', 'Flown by another airline.'],
    stops: ['integer', 'Stops on the way.'],
    equipment: ['varchar', 'IATA aircraft codes, separated by spaces.'],
  }),
  from: [ROUTES],
  helpedBy: [AIRPORTS],
  query: `
    with known as (select * from airports where is_airport),
    by_code as (
      select code, min(airport_id) as airport_id
      from (select airport_id, unnest([iata, icao]) as code from known)
      group by code having count(distinct airport_id) = 1
    )
    select routes.*,
      coalesce(origin_by_id.airport_id, origin_by_code.airport_id) as origin_airport_id,
      coalesce(dest_by_id.airport_id, dest_by_code.airport_id) as dest_airport_id
    from routes
    left join known as origin_by_id on origin_by_id.airport_id = origin_id
    left join known as dest_by_id on dest_by_id.airport_id = dest_id
    left join by_code as origin_by_code on origin_by_code.code = origin
    left join by_code as dest_by_code on dest_by_code.code = dest
    order by origin, dest, airline_code`,
};

export const ROUTE_AIRLINES: DerivedTable = {
  name: 'route_airlines',
  description: 'One name for each airline code in `routes`.',
  columns: columnsOf({
    airline_code: ['varchar', 'Code of the airline.'],
    name: [
      'varchar',
      'The airline that most of its routes point at, else the one active airline with the code, else the code.',
    ],
    name_key: ['varchar', '`name` in lower case and without accents.'],
  }),
  from: [ROUTES],
  helpedBy: [tableOf(openFlightsAirlines)],
  query: `
    with by_id as (
      select airline_code, name from routes join airlines using (airline_id) where airline_id > 0
      group by airline_code, name
      qualify row_number() over (partition by airline_code order by count(*) desc, name) = 1
    ),
    by_code as (
      select airline_code, min(name) as name
      from (select name, unnest([iata, icao]) as airline_code from airlines where active)
      group by airline_code having count(*) = 1
    ),
    named as (
      select airline_code, coalesce(by_id.name, by_code.name, airline_code) as name
      from (select distinct airline_code from routes)
      left join by_id using (airline_code) left join by_code using (airline_code)
    )
    select *, ${foldSql('name')} as name_key from named order by airline_code`,
};

export const ROUTE_AIRCRAFT: DerivedTable = {
  name: 'route_aircraft',
  description: 'The aircraft names for each list of equipment in `routes`.',
  columns: columnsOf({
    equipment: ['varchar', 'IATA aircraft codes, separated by spaces.'],
    aircraft: [
      'varchar',
      'Their names, separated by semicolons; a code that `planes` lacks stands for itself.',
    ],
  }),
  from: [ROUTES],
  helpedBy: [tableOf(openFlightsPlanes)],
  query: `
    select equipment, string_agg(coalesce(name, code), '; ' order by place) as aircraft
    from (select distinct equipment from routes)
    cross join unnest(regexp_extract_all(equipment, '\\S+')) with ordinality as listed(code, place)
    left join (select iata, string_agg(name, ' or ' order by name) as name from planes group by iata) on iata = code
    group by equipment order by equipment`,
};
