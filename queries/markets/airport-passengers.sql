/*
title: Airports by passengers
question: Which airports handle the most passengers?
definition: >-
  Passengers boarding plus those alighting; a segment back to the same airport counts once.
  An airport is named by its BTS id, else by its code.
needs: [segments]
columns:
  airport_code: Airport code
  airport: Airport name
  passengers: Boarding plus alighting
  wkt: Its position
chart: { type: points, label: airport_code, value: passengers, top: 150 }
*/
with {{ params }},
{{ traffic({{ of_carrier }}) }},
{{ traffic_ends }},
counted as (
  select code, min(airport_id) as airport_id, sum(passengers) as passengers from ends group by code
),
ranked as (
  select
    c.code as airport_code, coalesce(by_id.name, by_code.name, c.code) as airport, c.passengers,
    'POINT (' || coalesce(by_id.lon_lat, by_code.lon_lat) || ')' as wkt,
    row_number() over (order by c.passengers desc, c.code) as ranking
  from counted as c
  left join bts_airports as by_id on by_id.airport_id = c.airport_id
  left join airport_labels as by_code on by_code.airport_code = c.code
)
select airport_code, airport, passengers, wkt
{{ top_ranked }}
order by ranking
