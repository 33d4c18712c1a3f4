/*
gives: The rest of a report that ranks the airport routes of `traffic` by `passengers` or `passenger_miles`.
takes: [measure]
columns:
  origin: Departure airport
  dest: Arrival airport
  origin_airport: Name of the departure airport
  dest_airport: Name of the arrival airport
  passengers: Passengers on board
  passenger_miles: Passengers times statute miles
  wkt: A line between the airports
*/
counted as (
  select
    origin, dest, min(origin_airport_id) as origin_id, min(dest_airport_id) as dest_id, sum(passengers) as passengers,
    if(count_if(passengers > 0 and passenger_miles is null) = 0, sum(passenger_miles), null) as passenger_miles
  from traffic
  group by origin, dest
),
{{ named_routes }},
ranked as (
  select named.*, row_number() over (order by $measure desc, origin, dest) as ranking
  from named
  where $measure > 0
)
select origin, dest, origin_airport, dest_airport, passengers, passenger_miles, wkt
{{ top_ranked }}
order by ranking
