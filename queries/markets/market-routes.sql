/*
title: Market routes
question: Which routes between city markets have the most passenger miles?
definition: >-
  Directed, and summed over all airports of the two markets and all carriers.
needs: [segments]
uses: [distance_mi]
columns:
  origin_market: Market of departure
  dest_market: Market of arrival
  passengers: Passengers on board
  passenger_miles: Passengers times statute miles
  wkt: A line between the markets
chart: { type: lines, label: origin_market, to: dest_market, value: passengers, top: 300, points: market-passengers }
*/
with {{ params }},
{{ traffic }},
{{ traffic_by_market }},
counted as (
  select origin_code, dest_code, sum(passengers) as passengers,
    {{ total(passenger_miles) }} as passenger_miles
  from placed
  group by origin_code, dest_code
),
{{ ranked_market_routes }}
select origin_market, dest_market, passengers, passenger_miles, wkt
{{ top_ranked }}
order by ranking
