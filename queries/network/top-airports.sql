/*
title: Airports with the most routes
question: Which airports have the most routes in, or out?
definition: >-
  A route is one airline's service between two airports, codeshares included. Its airport is found by id,
  else by code; one that airports.dat lacks is counted under the route's code.
needs: [routes]
parameters:
  direction: direction
  top: top
columns:
  iata: Airport code
  name: Airport name
  city: City served
  country: Country or territory
  routes: Number of routes
  airlines: Distinct airline codes on them
  wkt: Its position
chart: { type: points, label: iata, value: routes, top: 300 }
*/
with {{ params }},
ends as (
  select
    r.airline_code,
    if(p.direction = 'in', r.dest_airport_id, r.origin_airport_id) as airport_id,
    if(p.direction = 'in', r.dest, r.origin) as code
  from network_routes as r cross join params as p
),
counted as (
  select airport_id, min(code) as code, count(*) as routes, count(distinct airline_code) as airlines
  from ends
  group by airport_id, if(airport_id is null, code, null)
),
ranked as (
  select
    coalesce(a.iata, c.code) as iata, coalesce(a.name, c.code) as name, a.city, a.country, c.routes, c.airlines,
    'POINT (' || a.lon_lat || ')' as wkt,
    row_number() over (order by c.routes desc, coalesce(a.iata, c.code), c.airport_id) as ranking
  from counted as c left join network_airports as a on a.airport_id = c.airport_id
)
select iata, name, city, country, routes, airlines, wkt
{{ top_ranked }}
order by ranking
