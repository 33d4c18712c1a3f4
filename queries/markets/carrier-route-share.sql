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
  carrier: Its name then, if the carrier history is loaded, else its latest
  passenger_miles: Passengers times statute miles
  avg_route_share: Weighted share in per cent
chart: { type: bars, label: carrier, value: avg_route_share }
*/
with {{ params }},
{{ traffic({{ on_route }}) }},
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
    t.carrier_code, coalesce(c.name, t.carrier_code) as carrier, sum(t.passenger_miles) as passenger_miles,
    round(sum(t.share * t.passenger_miles) / sum(t.passenger_miles), 2) as avg_route_share,
    row_number() over (order by sum(t.passenger_miles) desc, t.carrier_code) as ranking
  from shares as t left join named_carriers as c on c.carrier_code = t.carrier_code
  cross join params as p
  where t.carrier_code is not null and t.passenger_miles > 0 and {{ of_carrier }}
  group by t.carrier_code, c.name
)
select carrier_code, carrier, passenger_miles, avg_route_share
{{ top_ranked }}
order by ranking
