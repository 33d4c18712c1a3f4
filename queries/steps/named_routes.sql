/*
gives: The step `named`, with the routes of a step `counted` (`origin`, `dest`, `origin_id`, `dest_id`), their airports' names and `wkt`.
*/
named as (
  select
    c.*,
    coalesce(a.name, a_by_code.name, c.origin) as origin_airport, coalesce(b.name, b_by_code.name, c.dest) as dest_airport,
    'LINESTRING (' || coalesce(a.lon_lat, a_by_code.lon_lat) || ', ' || coalesce(b.lon_lat, b_by_code.lon_lat) || ')' as wkt
  from counted as c
  left join bts_airports as a on a.airport_id = c.origin_id
  left join bts_airports as b on b.airport_id = c.dest_id
  left join airport_labels as a_by_code on a_by_code.airport_code = c.origin
  left join airport_labels as b_by_code on b_by_code.airport_code = c.dest
)
