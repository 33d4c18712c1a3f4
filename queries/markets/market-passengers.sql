/*
title: Markets by passengers
question: Which city markets handle the most passengers?
definition: >-
  The sum over a market's airports of their passengers, boarding plus alighting. Without Master Coordinate a
  market is shown by the id in the traffic file, and without that each airport is its own.
needs: [segments]
columns:
  market: Market name
  passengers: Boarding plus alighting
  wkt: Its position
chart: { type: points, label: market, value: passengers, top: 150 }
*/
with {{ params }},
{{ traffic({{ of_carrier }}) }},
{{ traffic_ends }},
placed as (
  select e.code, coalesce(by_id.market_id, by_code.market_id, e.market_id) as market_id, e.passengers
  from ends as e
  left join bts_airports as by_id on by_id.airport_id = e.airport_id
  left join bts_airports as by_code on by_code.airport_code = e.code and by_code.holds_code
),
counted as (
  select market_id, coalesce(cast(market_id as varchar), code) as market_code, sum(passengers) as passengers
  from placed
  group by 1, 2
),
ranked as (
  select coalesce(m.name, c.market_code) as market, c.passengers, 'POINT (' || m.lon_lat || ')' as wkt,
    row_number() over (order by c.passengers desc, coalesce(m.name, c.market_code), c.market_code) as ranking
  from counted as c left join markets as m on m.market_id = c.market_id
)
select market, passengers, wkt
{{ top_ranked }}
order by ranking
