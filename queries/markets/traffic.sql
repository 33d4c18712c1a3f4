/*
title: Traffic
question: How much traffic has my airport, my carrier or my route, and how has it changed?
definition: >-
  Groups without passengers are left out. The change is against the same months a year earlier, and is empty unless
  all of those are loaded. A row of T-100 that stands for a quarter or a year counts only if the period covers all of it.
needs: [segments]
uses: [departures_performed, seats, distance_mi]
parameters:
  scope: { type: scope, default: all }
columns:
  departures: Departures flown, those without passengers included
  seats: Seats flown
  passengers: Passengers on board
  share_pct: Of all the passengers selected, in per cent
  passenger_miles: Passengers times statute miles
  load_factor_pct: Passenger miles per hundred seat miles
  seats_per_departure: Average over the departures with seats
  change_pct: Passengers against a year earlier, in per cent
chart:
  type: trend
  label: key
  value: passengers
  with: { by: month }
  caption: Passengers, month by month
  more:
    - { type: bars, label: name, value: passengers, caption: Passengers by carrier }
*/
with {{ params }},
{{ loaded_segments }},
{{ months }},
selected as (
  {{ segments_in(months, asked) }}
),
{{ year_earlier({{ time_key(m, 'all') }}) }},
-- The times of which every month is loaded for the year before.
comparable as (
  select y.*
  from (select year_earlier.*, sum(last_month - first_month + 1) over (partition by time_key) as length from year_earlier) as y
  join (select time_key, count(*) as length from calendar group by time_key) as c on c.time_key = y.time_key and c.length = y.length
),
earlier as (
  {{ segments_in(comparable, (select first_month - 12 as first_month, last_month - 12 as last_month from asked), {{ filters }}, m.time_key) }}
),
totals_before as (
  select
    {{ key(t.time_key) }} as key,
    sum(passengers) as passengers
  from earlier as t cross join params as p
  group by 1
),
totals as (
  select
    {{ key }} as key,
    {{ total(departures_performed) }} as departures,
    {{ total(seats) }} as seats,
    sum(passengers) as passengers,
    100e0 * sum(passengers) / nullif(sum(sum(passengers)) over (), 0) as share,
    {{ total(if(passengers > 0, passenger_miles, 0)) }} as passenger_miles,
    {{ total(if(seats = 0, 0, seats * distance_mi)) }} as seat_miles,
    {{ total(if(seats = 0, 0, departures_performed)) }} as departures_with_seats
  from selected as t cross join params as p
  group by 1
),
grouped as (
  select
    t.key, t.departures, t.seats, t.passengers, round(t.share, 2) as share_pct, t.passenger_miles,
    round(100e0 * t.passenger_miles / nullif(t.seat_miles, 0), 2) as load_factor_pct,
    round(1e0 * t.seats / nullif(t.departures_with_seats, 0), 2) as seats_per_departure,
    round(100e0 * (t.passengers - b.passengers) / nullif(b.passengers, 0), 2) as change_pct
  from totals as t left join totals_before as b on b.key = t.key
  where t.passengers > 0
),
{{ ranked_groups(passengers, latest_name) }}
select key, name, departures, seats, passengers, share_pct, passenger_miles, load_factor_pct, seats_per_departure, change_pct
from ranked
order by ranking
