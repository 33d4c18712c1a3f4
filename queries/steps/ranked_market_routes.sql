/*
gives: The step `ranked`, with the market routes of a step `counted` by passenger miles, their names and `wkt`.
*/
ranked as (
  select
    c.*, coalesce(a.name, c.origin_code) as origin_market, coalesce(b.name, c.dest_code) as dest_market,
    'LINESTRING (' || a.lon_lat || ', ' || b.lon_lat || ')' as wkt,
    row_number() over (
      order by c.passenger_miles desc, coalesce(a.name, c.origin_code), coalesce(b.name, c.dest_code), c.origin_code, c.dest_code
    ) as ranking
  from counted as c
  left join markets as a on cast(a.market_id as varchar) = c.origin_code
  left join markets as b on cast(b.market_id as varchar) = c.dest_code
  where c.passenger_miles > 0
)
