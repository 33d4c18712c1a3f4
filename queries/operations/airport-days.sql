/*
title: Airports day by day
question: How many flights and weather delays did an airport have on each day of a month?
definition: >-
  Flights from or to the airport, and those of them with more than 0 minutes of weather delay.
  Without an airport, the month's busiest are shown. A day on which it has no flight has no row.
needs: [flights]
uses: [weather_delay_min]
large: 60
monthly: true
parameters:
  airport: airport
  top: { type: top, description: 'How many of the busiest airports, if none is named.' }
columns:
  date: The day
  airport_code: Airport code
  airport: Airport name
  flights: Flights from or to it
  weather_delays: Of those, delayed by weather
chart: { type: days, label: airport_code, value: weather_delays }
*/
with {{ params }},
{{ flights_of_month({{ of_carrier }}) }},
days as (
  select
    period, flight_date, if(side.departing, origin, dest) as airport_code, is_selected, count(*) as flights,
    if(bool_and(weather_delay_recorded), count(if(weather_delay_min > 0, 1, null)), null) as weather_delays,
    count(weather_delay_min) as weather_values
  from chosen cross join (values (true), (false)) as side (departing)
  where side.departing or origin <> dest
  group by 1, 2, 3, 4
),
totalled as (
  select
    days.*,
    sum(flights) over (partition by period, airport_code, is_selected) as month_flights,
    sum(weather_values) over (partition by period) > 0 as has_weather
  from days
),
ranked as (
  select totalled.*, dense_rank() over (partition by period order by month_flights desc, airport_code) as ranking
  from totalled
  where is_selected
)
select
  r.flight_date as "date", r.airport_code, coalesce(a.name, r.airport_code) as airport, r.flights,
  if(r.has_weather, r.weather_delays, null) as weather_delays
from ranked as r
left join airport_labels as a on a.airport_code = r.airport_code
cross join params as p
where if(p.airport is null, r.ranking <= coalesce(p.top, r.ranking), r.airport_code = upper(p.airport))
order by r.period, r.airport_code, r.flight_date
