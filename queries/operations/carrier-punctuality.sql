/*
title: Carrier punctuality
question: Which carriers arrive on time?
definition: >-
  On time is an arrival less than 15 minutes late, as a share of all scheduled flights, so a cancelled or
  diverted flight is not on time. The average delay is over arrivals, with early ones negative.
needs: [flights]
uses: [carrier_code, arrived_late|arrival_delay_min|minutes_late, arrival_delay_min, cancelled|departure_hhmm|departure_delay_min]
parameters: { top: { type: top, default: all } }
columns:
  month: The month as YYYY-MM
  carrier_code: BTS unique carrier code
  carrier: Carrier name
  flights: Scheduled flights
  on_time_pct: On time, in per cent
  cancelled_pct: Cancelled, in per cent
  avg_arrival_delay_min: Average minutes late
chart: { type: bars, label: carrier, value: on_time_pct }
*/
with {{ params }},
{{ flights_of_month({{ filters }}, flight_totals) }},
{{ named_carriers(listed_name, year) }},
counted as (
  select
    period, year, carrier_code, sum(flights) as flights, {{ total(on_time) }} as on_time, {{ total(cancelled) }} as cancelled,
    round(1e0 * sum(arrival_delay_min) / nullif(sum(arrival_delays), 0), 2) as avg_arrival_delay_min
  from chosen
  where is_selected and carrier_code is not null
  group by period, year, carrier_code
),
ranked as (
  select
    c.period, c.carrier_code, coalesce(n.name, c.carrier_code) as carrier, c.flights,
    round(100e0 * c.on_time / c.flights, 2) as on_time_pct, round(100e0 * c.cancelled / c.flights, 2) as cancelled_pct,
    c.avg_arrival_delay_min,
    row_number() over (partition by c.period order by c.flights desc, c.carrier_code) as ranking
  from counted as c left join named_carriers as n on n.carrier_code = c.carrier_code and n.year = c.year
)
select period as month, carrier_code, carrier, flights, on_time_pct, cancelled_pct, avg_arrival_delay_min
{{ top_ranked }}
order by period, ranking
