/*
title: Weather impact
question: How much more often are flights late or cancelled in bad weather?
definition: >-
  A flight has its origin's weather in the hour of its scheduled departure. Its condition is the first that fits:
  no report; low visibility (under 3 miles); freezing precipitation (any, at 32 °F or less); precipitation;
  strong wind (wind or gust of 30 mph or more); fair. Cancelled flights take no part in the figures of delay.
needs: [flights, weather_reports, airports|nycflights_airports]
uses:
  - scheduled_departure_hhmm
  - departure_delay_min
  - cancelled|departure_hhmm
  - visibility_mi
  - precipitation_in|precipitation_mm
  - temperature_f|temperature_c
  - wind_mph|wind_knots
  - gust_mph|gust_knots
parameters:
  from: { type: airports, description: 'Only from this airport, city or market.' }
columns:
  condition: The weather at the origin
  flights: Scheduled flights
  cancelled_pct: Share of them that were cancelled
  late_departure_pct: Share of those that left which did so 15 minutes late or more
  avg_departure_delay_min: Average minutes late leaving; early counts as negative
notes:
  - when: always
    sql: >-
      select if(has_time, 'Flights from an airport with no weather in the lake', 'Flights whose time in UTC is not known')
        || ' (such as ' || max_by(origin, lpad(cast(flights as varchar), 12, '0') || origin) || '): ' || cast(sum(flights) as varchar)
        || '. They have no report. ' || if(has_time, '`airlake download weather` fetches reports.', '`airlake status` names airports with no zone.')
      from (
        select origin, scheduled_departure_utc is not null as has_time, count(*) as flights from selected group by 1, 2
      ) as origins
      where not has_time or origin not in (select airport_code from hours)
      group by has_time order by has_time
chart:
  type: bars
  label: condition
  value: late_departure_pct
  caption: Departures 15 minutes late or more (%)
  more:
    - { type: bars, label: condition, value: cancelled_pct, caption: Flights cancelled (%) }
*/
with {{ params }},
{{ selected(flights, flights, (p."from" is null or contains(split(upper(p."from"), '+'), t.origin)) and {{ of_carrier }}) }},
-- Weather is kept by its month in UTC, which may be the one before or after a flight's own.
hours as (
  select w.airport_code, w.hour_utc, w.condition
  from weather as w cross join asked as a
  where 12 * w.year + w.month - 1 between coalesce(a.first_month, 0) - 1 and coalesce(a.last_month, 999999) + 1
),
departures as (
  select
    coalesce(h.condition, 'no report') as condition, t.cancelled,
    if(t.cancelled, null, t.departure_delay_min) as delay
  from selected as t
  left join hours as h on h.airport_code = t.origin and h.hour_utc = date_trunc('hour', t.scheduled_departure_utc)
),
grouped as (
  select
    condition, count(*) as flights,
    if(count(cancelled) = count(*), round(100e0 * count(nullif(cancelled, false)) / count(*), 2), null) as cancelled_pct,
    round(100e0 * count(if(delay >= 15, 1, null)) / nullif(count(delay), 0), 2) as late_departure_pct,
    round(avg(delay), 2) as avg_departure_delay_min
  from departures
  group by condition
)
select condition, flights, cancelled_pct, late_departure_pct, avg_departure_delay_min
from grouped
order by flights desc, condition
