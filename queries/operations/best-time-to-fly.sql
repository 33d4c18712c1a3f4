/*
title: Best time to fly
question: At which hour, or on which day of the week, are flights most often on time?
definition: >-
  The figures of punctuality, by the local hour or the weekday of the scheduled departure.
needs: [flights]
uses: [arrived_late|arrival_delay_min|minutes_late, arrival_delay_min, departure_delay_min, cancelled|departure_hhmm|departure_delay_min, diverted]
parameters:
  by: { type: by, choices: [hour, weekday] }
  top: { type: top, default: all, description: Hours and weekdays are never cut. }
columns:
  key: The hour, 00 to 23, or the weekday, 1 for Monday to 7 for Sunday
  name: The same in words
chart:
  type: columns
  label: key
  value: on_time_pct
  weight: flights
  caption: Flights on time, by hour of scheduled departure (%)
  more:
    - { type: columns, label: name, value: on_time_pct, weight: flights, with: { by: weekday }, caption: 'Flights on time, by day of the week (%)' }
*/
with {{ params }},
{{ selected(flight_time_totals, flights) }},
grouped as (
  select
    hour, weekday, lpad(cast(hour as varchar), 2, '0') as clock,
    {{ punctuality }}
  from selected cross join params as p
  where if(p."by" = 'hour', hour, weekday) is not null
  group by hour, weekday
)
select
  coalesce(clock, cast(weekday as varchar)) as key,
  coalesce(clock || ':00 to ' || clock || ':59', split_part('Monday Tuesday Wednesday Thursday Friday Saturday Sunday', ' ', weekday)) as name,
  flights, on_time_pct, cancelled_pct, diverted_pct, avg_departure_delay_min, avg_arrival_delay_min
from grouped
order by hour, weekday
