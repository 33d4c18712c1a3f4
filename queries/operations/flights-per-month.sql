/*
title: Flights per month
question: Which months had the most flights?
definition: Scheduled flights, cancelled ones included.
needs: [flights]
uses: [cancelled]
parameters:
  top: { type: top, default: all }
columns:
  month: The month as YYYY-MM
  flights: Scheduled flights
  cancelled: Of those, cancelled; empty unless every flight says
chart: { type: months, label: month, value: flights }
*/
with {{ params }},
ranked as (
  select
    cast(year as varchar) || '-' || lpad(cast(month as varchar), 2, '0') as period,
    count(*) as flights,
    if(count(cancelled) = count(*), count_if(cancelled), null) as cancelled,
    row_number() over (order by count(*) desc, year, month) as ranking
  from flights
  group by year, month
)
select period as month, flights, cancelled
{{ top_ranked }}
order by ranking
