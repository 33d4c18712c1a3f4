/*
title: Competition on market routes
question: How much competition is there on the biggest routes between markets?
definition: >-
  Shares are of the route's passengers, in per cent. The Herfindahl-Hirschman index (HHI) is the sum of their
  squares: 10,000 is a monopoly. A regional airline counts as itself, not as the brand it flies for.
  The fare is that of the report `fares`, over the period's quarters that DB1B Market is loaded for. It is of those
  who travel from one market to the other by any way, whereas the shares are of those on the non-stop flights.
needs: [segments]
uses: [carrier_code, distance_mi]
parameters: { top: top }
columns:
  origin_market: Market of departure
  dest_market: Market of arrival
  top_carrier_code: The carrier with the most passengers
  top_carrier: Its name then, if the carrier history is loaded, else its latest
  top_carrier_share: Its share in per cent
  hhi: Sum of the squared shares
  passenger_miles: Passengers times statute miles, all carriers
  wkt: A line between the markets
  avg_fare_usd: Average fare of 50 dollars or more for one direction; empty where no fares are loaded
chart:
  type: lines
  label: origin_market
  to: dest_market
  value: passenger_miles
  colour: hhi
  top: 150
  more:
    - { type: scatter, label: origin_market, to: dest_market, value: avg_fare_usd, against: hhi, weight: passenger_miles, top: 150, caption: Fare against concentration ($) }
*/
with {{ params }},
{{ traffic({{ on_route }}) }},
{{ traffic_by_market }},
shares as (
  select
    origin_code, dest_code, carrier_code,
    {{ total(passenger_miles) }} as passenger_miles,
    100e0 * sum(passengers) / sum(sum(passengers)) over (partition by origin_code, dest_code) as share,
    row_number() over (partition by origin_code, dest_code order by sum(passengers) desc, carrier_code) as place
  from placed
  group by origin_code, dest_code, carrier_code
),
-- Where some passengers have no carrier, the shares are not known.
counted as (
  select
    origin_code, dest_code,
    if(count(carrier_code) = count(*), max(if(place = 1, carrier_code, null)), null) as top_carrier_code,
    if(count(carrier_code) = count(*), round(max(share), 2), null) as top_carrier_share,
    if(count(carrier_code) = count(*), round(sum(share * share), 2), null) as hhi,
    {{ total(passenger_miles) }} as passenger_miles
  from shares
  group by origin_code, dest_code
),
route_fares as (
  select t.origin, t.dest, t.origin_market_id, t.dest_market_id, sum(t.paid_cents) as paid_cents, sum(t.passengers) as passengers
  from fare_totals as t
  cross join span as s
  cross join asked as a
  cross join params as p
  where {{ may_be_in(quarter, 3) }}
    and 12 * t.year + 3 * t.quarter - 3 >= s.first_month
    and 12 * t.year + 3 * t.quarter - 1 <= if(a.period = 'latest year', s.first_month + 11, s.last_month)
    and t.band_usd >= 50
    and {{ on_route }}
  group by t.origin, t.dest, t.origin_market_id, t.dest_market_id
),
-- Each end is offered as its market and as its airport, which is what the traffic has where it knows no market.
market_fares as (
  select o.code as origin_code, d.code as dest_code, round(sum(t.paid_cents) / 100e0 / nullif(sum(t.passengers), 0), 2) as avg_fare_usd
  from route_fares as t
  left join bts_airports as a on a.airport_code = t.origin and a.holds_code
  left join bts_airports as b on b.airport_code = t.dest and b.holds_code
  cross join unnest(array[cast(coalesce(a.market_id, t.origin_market_id) as varchar), t.origin]) as o (code)
  cross join unnest(array[cast(coalesce(b.market_id, t.dest_market_id) as varchar), t.dest]) as d (code)
  group by o.code, d.code
),
{{ ranked_market_routes }},
{{ named_carriers(latest_name) }}
select
  origin_market, dest_market, top_carrier_code, coalesce(n.name, top_carrier_code) as top_carrier, top_carrier_share,
  hhi, passenger_miles, wkt, f.avg_fare_usd
from ranked as r
left join named_carriers as n on n.carrier_code = top_carrier_code
left join market_fares as f on f.origin_code = r.origin_code and f.dest_code = r.dest_code
cross join params as p
where ranking <= coalesce(p.top, ranking)
order by ranking
