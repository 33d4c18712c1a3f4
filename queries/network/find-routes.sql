/*
title: Find routes
question: Which routes match a departure, an arrival, an airline, a number of stops or a codeshare flag?
definition: >-
  Every filter is optional. A route whose airport is not in airports.dat is still found by its code.
  Aircraft are named from planes.dat.
needs: [routes]
parameters:
  from: { type: place, description: Only from this place. }
  to: { type: place, description: Only to this place. }
  airline: airline
  stops: { type: count, description: Stops on the way. }
  codeshare: { type: flag, description: 'Only codeshares, or none.' }
columns:
  airline_code: Code on the route
  airline: Airline name
  origin: Departure airport
  dest: Arrival airport
  codeshare: Flown by another airline
  stops: Stops on the way
  aircraft: Aircraft used
*/
with {{ params }},
origins as (
  {{ place("from") }}
),
destinations as (
  {{ place("to") }}
)
select r.airline_code, a.name as airline, r.origin, r.dest, r.codeshare, r.stops, e.aircraft
from network_routes as r
join route_airlines as a on a.airline_code = r.airline_code
left join route_aircraft as e on e.equipment = r.equipment
left join origins as o on o.airport_id = r.origin_airport_id
left join destinations as d on d.airport_id = r.dest_airport_id
cross join params as p
where (p."from" is null or o.airport_id is not null or p."from" = r.origin
    or (r.origin_airport_id is null and upper(p."from") = r.origin))
  and (p."to" is null or d.airport_id is not null or p."to" = r.dest
    or (r.dest_airport_id is null and upper(p."to") = r.dest))
  and (p.airline is null or lower(p.airline) in (lower(r.airline_code), a.name_key, lower(a.name)))
  and (p.stops is null or p.stops = r.stops)
  and (p.codeshare is null or p.codeshare = r.codeshare)
order by r.origin, r.dest, r.airline_code, r.stops, r.codeshare, r.equipment
