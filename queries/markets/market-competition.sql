/*
title: Competition on market routes
question: How much competition is there on the biggest routes between markets?
definition: >-
  Shares are of the route's passengers, in per cent. The Herfindahl-Hirschman index (HHI) is the sum of their
  squares: 10,000 is a monopoly. A regional airline counts as itself, not as the brand it flies for.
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
chart: { type: lines, label: origin_market, to: dest_market, value: passenger_miles, colour: hhi, top: 150 }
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
{{ ranked_market_routes }},
{{ named_carriers(latest_name) }}
select
  origin_market, dest_market, top_carrier_code, coalesce(n.name, top_carrier_code) as top_carrier, top_carrier_share,
  hhi, passenger_miles, wkt
from ranked left join named_carriers as n on n.carrier_code = top_carrier_code
cross join params as p
where ranking <= coalesce(p.top, ranking)
order by ranking
