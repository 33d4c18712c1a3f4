/*
title: Reachable cities
question: Which cities can I reach from a place within so many flights?
definition: >-
  Each city with the fewest legs to any of its airports, changing planes only within an airport.
  The starting city is left out.
needs: [routes, airports]
parameters:
  from: { type: place, default: Madison, description: The start. }
  max-hops: { type: count, default: 2, description: Most flights. }
columns:
  hops: Fewest flights
  country: Country or territory
  city: City name
  hub: Code of its busiest airport
  wkt: That airport's position
chart: { type: points, label: city, colour: hops }
*/
with {{ params }},
origins as (
  {{ place("from") }}
),
reached as (
  select a.city_id, min(c.legs) as hops
  from connections as c
  join origins as o on o.airport_id = c.origin_id
  join network_airports as a on a.airport_id = c.dest_id
  where a.city_id not in (select city_id from origins)
  group by a.city_id
)
select r.hops, c.country, c.name as city, c.hub, 'POINT (' || c.lon_lat || ')' as wkt
from reached as r
join cities as c on c.city_id = r.city_id
cross join params as p
where r.hops <= coalesce(p.max_hops, r.hops)
order by r.hops, c.country, c.name, c.hub
