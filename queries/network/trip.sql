/*
title: Trip
question: How do I get from one place to another with the fewest flights?
definition: >-
  The trip with the fewest legs, and of those the shortest, at any depth. It starts at any airport of one place,
  ends at any of the other, and changes planes only within an airport. Stops are legs less one.
needs: [routes, airports]
parameters:
  from: { type: place, default: Madison, description: The start. }
  to: { type: place, default: Sydney, description: The end. }
  max-stops: { type: count, description: Most changes of plane. }
columns:
  leg: 1 for the first flight
  origin: Departure airport
  origin_city: Its city
  dest: Arrival airport
  dest_city: Its city
  km: Great-circle distance
  airlines: Codes of the airlines on this leg
  airline_names: Their names, in alphabetical order
  en_route_stops: Fewest stops that one of them makes on the way
  wkt: A line between the airports
notes:
  - when: empty
    sql: >-
      select case
        when (select airports from shared) > 0 then 'No trip is needed: the two places share an airport.'
        when min(legs) is null then 'No trip exists: no chain of routes leads from the one place to the other.'
        else 'No trip within that many stops. The best needs ' || cast(min(legs) - 1 as varchar)
          || ': raise --max-stops or leave it out.'
      end from candidates
chart: { type: lines, label: origin, to: dest }
*/
with {{ params }},
origins as (
  {{ place("from") }}
),
destinations as (
  {{ place("to") }}
),
shared as (
  select count(*) as airports from origins as o join destinations as d on d.airport_id = o.airport_id
),
-- connections holds the best trip for each pair of airports, because Athena stops recursion at ten levels.
candidates as (
  select
    c.legs,
    min(c.legs) over () as fewest_legs,
    cast(c.origin_id as varchar) || coalesce(' ' || c.via, '') || ' ' || cast(c.dest_id as varchar) as itinerary
  from connections as c
  join origins as o on o.airport_id = c.origin_id
  join destinations as d on d.airport_id = c.dest_id
),
hops as (
  select
    c.itinerary,
    visit.leg,
    cast(visit.id as integer) as origin_id,
    cast(lead(visit.id) over (partition by c.itinerary order by visit.leg) as integer) as dest_id
  from candidates as c
  cross join params as p
  cross join shared
  cross join unnest(split(c.itinerary, ' ')) with ordinality as visit (id, leg)
  where c.legs = c.fewest_legs and c.legs - 1 <= coalesce(p.max_stops, c.legs) and shared.airports = 0
),
measured as (
  select
    h.itinerary, h.leg, h.origin_id, h.dest_id,
    a.code as origin, a.city as origin_city, b.code as dest, b.city as dest_city,
    great_circle_distance(a.latitude, a.longitude, b.latitude, b.longitude) as km,
    'LINESTRING (' || a.lon_lat || ', ' || b.lon_lat || ')' as wkt
  from hops as h
  join network_airports as a on a.airport_id = h.origin_id
  join network_airports as b on b.airport_id = h.dest_id
),
totalled as (
  select measured.*, round(sum(km) over (partition by itinerary), 6) as trip_km from measured
),
ranked as (
  select totalled.*, dense_rank() over (order by trip_km, itinerary) as ranking from totalled
)
select
  t.leg, t.origin, t.origin_city, t.dest, t.dest_city, round(t.km, 2) as km,
  array_join(array_agg(distinct r.airline_code order by r.airline_code), ', ') as airlines,
  array_join(array_agg(distinct a.name order by a.name), '; ') as airline_names,
  min(r.stops) as en_route_stops,
  t.wkt
from ranked as t
join network_routes as r on r.origin_airport_id = t.origin_id and r.dest_airport_id = t.dest_id
join route_airlines as a on a.airline_code = r.airline_code
where t.ranking = 1
group by t.leg, t.origin, t.origin_city, t.dest, t.dest_city, t.km, t.wkt
order by t.leg
