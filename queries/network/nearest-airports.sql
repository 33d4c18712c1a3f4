/*
title: Nearest airports
question: Which airports are nearest to a point?
definition: >-
  Great-circle kilometres on a sphere of radius 6,371.01 km. A name is looked up in the city locations first;
  otherwise it is a place, and distances are from its busiest airport.
needs: [airports]
parameters:
  near: { type: location, default: Madison }
  top: { type: top, default: 10 }
columns:
  airport_id: OpenFlights airport id
  iata: IATA code
  name: Airport name
  city: City served
  country: Country or territory
  km: Distance
  wkt: Its position
chart: { type: points, label: name }
*/
with {{ params }},
meanings as (
  select 1 as preference,
    try_cast(split_part(near, ',', 1) as double) as latitude, try_cast(split_part(near, ',', 2) as double) as longitude
  from params
  union all
  select 2, c.latitude, c.longitude from city_locations as c cross join params as p
  where lower(p.near) in (c.city_key, lower(c.city))
  union all
  select 3, latitude, longitude from (
    {{ place(near) }}
  ) as place
),
centre as (
  select latitude, longitude from meanings
  where abs(latitude) <= 90 and abs(longitude) <= 180
  order by preference, latitude, longitude
  limit 1
),
measured as (
  select a.*, great_circle_distance(c.latitude, c.longitude, a.latitude, a.longitude) as exact_km
  from network_airports as a cross join centre as c
),
ranked as (
  select airport_id, iata, name, city, country, round(exact_km, 2) as km, 'POINT (' || lon_lat || ')' as wkt,
    row_number() over (order by round(exact_km, 6), iata, name, airport_id) as ranking
  from measured
)
select airport_id, iata, name, city, country, km, wkt
{{ top_ranked }}
order by ranking
