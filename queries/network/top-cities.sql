/*
title: Cities with the most airlines
question: Which cities are served by the most airlines?
definition: >-
  A city is the airports with the same city name and country that are linked by gaps of at most 150 km.
  An airline that serves two of them counts once. Ties go to the city with more routes.
needs: [routes, airports]
parameters:
  direction: direction
  top: top
columns:
  city: City name
  country: Country or territory
  airlines: Distinct airline codes
  routes: Number of routes
  wkt: Position of its busiest airport
chart: { type: bars, label: city, value: airlines }
*/
with {{ params }},
ends as (
  select r.airline_code, if(p.direction = 'in', r.dest_airport_id, r.origin_airport_id) as airport_id
  from network_routes as r cross join params as p
),
counted as (
  select a.city_id, count(distinct e.airline_code) as airlines, count(*) as routes
  from ends as e join network_airports as a on a.airport_id = e.airport_id
  group by a.city_id
),
ranked as (
  select c.name as city, c.country, n.airlines, n.routes, 'POINT (' || c.lon_lat || ')' as wkt,
    row_number() over (order by n.airlines desc, n.routes desc, c.name, c.country, c.city_id) as ranking
  from counted as n join cities as c on c.city_id = n.city_id
)
select city, country, airlines, routes, wkt
{{ top_ranked }}
order by ranking
