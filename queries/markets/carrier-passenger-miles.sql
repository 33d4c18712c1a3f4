/*
title: Carriers by passenger miles
question: Which carriers fly the most passenger miles?
definition: >-
  Passengers times distance, summed by unique carrier code, so a carrier that changed its name is one row.
needs: [segments]
uses: [carrier_code, distance_mi]
columns:
  carrier_code: BTS unique carrier code
  carrier: Its name then, if the carrier history is loaded, else its latest
  passenger_miles: Passengers times statute miles
chart: { type: bars, label: carrier, value: passenger_miles }
*/
with {{ params }},
{{ traffic }},
{{ named_carriers(latest_name) }},
ranked as (
  select t.carrier_code, coalesce(c.name, t.carrier_code) as carrier, sum(t.passenger_miles) as passenger_miles,
    row_number() over (order by sum(t.passenger_miles) desc, t.carrier_code) as ranking
  from traffic as t left join named_carriers as c on c.carrier_code = t.carrier_code
  where t.carrier_code is not null and t.passenger_miles > 0
  group by t.carrier_code, c.name
)
select carrier_code, carrier, passenger_miles
{{ top_ranked }}
order by ranking
