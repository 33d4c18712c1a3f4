/*
title: Flights per month
question: Which months had the most flights?
definition: Scheduled flights, cancelled ones included.
needs: [flights]
uses: [cancelled|departure_hhmm|departure_delay_min]
parameters:
  period: { type: period, default: all }
  top: { type: top, default: all }
columns:
  month: The month as YYYY-MM
  flights: Scheduled flights
  cancelled: Of those, cancelled; empty unless every flight says
chart: { type: months, label: month, value: flights }
*/
with {{ params }},
{{ selected(flight_totals, flights) }},
ranked as (
  select period, sum(flights) as flights, {{ total(cancelled) }} as cancelled,
    row_number() over (order by sum(flights) desc, period) as ranking
  from selected
  group by period
)
select period as month, flights, cancelled
{{ top_ranked }}
order by ranking
