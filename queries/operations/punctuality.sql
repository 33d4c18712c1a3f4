/*
title: Punctuality
question: How punctual is my airport, my carrier or my route?
definition: >-
  On time is an arrival less than 15 minutes late, as a share of all scheduled flights, so a cancelled or diverted
  flight is not on time. Average delays count early flights as negative and leave cancelled ones out.
  A share is empty if a file does not record it for some of the flights.
needs: [flights]
uses: [arrived_late|arrival_delay_min|minutes_late, arrival_delay_min, departure_delay_min, cancelled|departure_hhmm|departure_delay_min, diverted]
chart:
  type: trend
  label: key
  value: on_time_pct
  with: { by: month }
  caption: Flights on time, month by month (%)
  more:
    - { type: bars, label: name, value: on_time_pct, caption: 'Flights on time, by carrier (%)' }
*/
with {{ params }},
{{ selected(flight_totals, flights) }},
grouped as (
  select
    {{ key }} as key,
    {{ punctuality }}
  from selected as t cross join params as p
  group by 1
),
{{ ranked_groups(flights, listed_name) }}
select key, name, flights, on_time_pct, cancelled_pct, diverted_pct, avg_departure_delay_min, avg_arrival_delay_min
from ranked
order by ranking
