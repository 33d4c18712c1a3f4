/*
title: Causes of delay
question: Why were flights late?
definition: >-
  A late flight arrived 15 minutes late or more. Each is split among its causes by their minutes over its arrival
  delay. This is how BTS counts: with --to and one month, airlake reproduces the rows of BTS's published
  Airline Delay Causes for that airport. Causes are recorded from June 2003, and are empty for a group with earlier flights.
needs: [flights]
uses: [arrival_delay_min, cancelled|departure_hhmm|departure_delay_min, diverted, carrier_delay_min, weather_delay_min, nas_delay_min, security_delay_min, late_aircraft_delay_min]
columns:
  flights: Scheduled flights
  late_flights: Arrived 15 minutes late or more
  cancelled: Cancelled
  diverted: Landed elsewhere
  delay_min: Minutes of arrival delay of the late flights
  carrier_flights: Late flights due to the carrier, as by crew or maintenance
  carrier_min: Their minutes
  weather_flights: Late flights due to extreme weather
  weather_min: Their minutes
  nas_flights: Late flights due to the national airspace system, ordinary weather included
  nas_min: Their minutes
  security_flights: Late flights due to security
  security_min: Their minutes
  late_aircraft_flights: Late flights due to an aircraft that came in late
  late_aircraft_min: Their minutes
notes:
  - when: gaps
    sql: >-
      select 'No causes are recorded for ' || min(period) || if(count(*) > 1, ' to ' || max(period), '')
        || if(count(*) > 2, ' (' || cast(count(*) as varchar) || ' months)', '')
        || ', so they are empty wherever those flights count. Choose another --period, or --by month.'
      from (
        select period from selected group by period
        having count(coalesce(carrier_min, weather_min, nas_min, security_min, late_aircraft_min)) = 0
      ) as unrecorded
chart:
  type: stacks
  label: name
  series: { carrier_min: Carrier, late_aircraft_min: Late aircraft, nas_min: Air traffic system, weather_min: Extreme weather, security_min: Security }
  caption: Minutes of delay, by cause
*/
with {{ params }},
{{ selected(delay_cause_totals, flights) }},
grouped as (
  select
    {{ key }} as key,
    sum(flights) as flights,
    {{ total(late_flights) }} as late_flights,
    {{ total(cancelled) }} as cancelled,
    {{ total(diverted) }} as diverted,
    {{ total(delay_min) }} as delay_min,
    {{ delay_cause(carrier_flights, carrier_min) }},
    {{ delay_cause(weather_flights, weather_min) }},
    {{ delay_cause(nas_flights, nas_min) }},
    {{ delay_cause(security_flights, security_min) }},
    {{ delay_cause(late_aircraft_flights, late_aircraft_min) }}
  from selected as t cross join params as p
  group by 1
),
{{ ranked_groups(flights, listed_name) }}
select
  key, name, flights, late_flights, cancelled, diverted, delay_min, carrier_flights, carrier_min, weather_flights, weather_min,
  nas_flights, nas_min, security_flights, security_min, late_aircraft_flights, late_aircraft_min
from ranked
order by ranking
