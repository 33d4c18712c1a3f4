/*
title: Carriers' hold on their routes
question: How large a share does each carrier have on the routes it flies?
definition: >-
  Its share of the passengers on each directed airport route, averaged with its passenger miles there as weights.
  The passenger miles equal those of carrier-passenger-miles.
needs: [segments]
uses: [carrier_code, distance_mi]
columns:
  carrier_code: BTS unique carrier code
  carrier: Its latest name
  passenger_miles: Passengers times statute miles
  avg_route_share: Weighted share in per cent
chart: { type: bars, label: carrier, value: avg_route_share }
*/
with {{ params }},
{{ traffic }},
shares as (
  select carrier_code, sum(passenger_miles) as passenger_miles,
    100e0 * sum(passengers) / sum(sum(passengers)) over (partition by origin, dest) as share
  from traffic
  where passengers > 0
  group by origin, dest, carrier_code
),
{{ named_carriers(latest_name) }},
ranked as (
  select
    s.carrier_code, coalesce(c.name, s.carrier_code) as carrier, sum(s.passenger_miles) as passenger_miles,
    round(sum(s.share * s.passenger_miles) / sum(s.passenger_miles), 2) as avg_route_share,
    row_number() over (order by sum(s.passenger_miles) desc, s.carrier_code) as ranking
  from shares as s left join named_carriers as c on c.carrier_code = s.carrier_code
  where s.carrier_code is not null and s.passenger_miles > 0
  group by s.carrier_code, c.name
)
select carrier_code, carrier, passenger_miles, avg_route_share
{{ top_ranked }}
order by ranking
