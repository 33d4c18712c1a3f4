/*
title: Knock-on delays
question: How much of the delay is inherited from the aircraft's previous flight?
definition: >-
  Each tail number's flown flights of the period are put in order of actual, then scheduled, departure. Two in a row are a turn if the
  first lands where the second leaves, 0 to 360 minutes before; the turn belongs to the second. Slack is the scheduled
  time on the ground less 30 minutes. A late arrival (15 minutes or more) inherits the least of: the inbound delay
  less slack, its own departure delay, and its own arrival delay.
needs: [flights, airports|nycflights_airports]
uses:
  - tail_number
  - scheduled_departure_hhmm
  - scheduled_elapsed_min|scheduled_arrival_hhmm
  - departure_delay_min
  - arrival_delay_min
  - late_aircraft_delay_min
large: true
columns:
  flights: Scheduled flights
  turns: Those that followed another flight of the same aircraft
  late_after_on_time_pct: Turns that left 15 minutes late or more, of those whose inbound flight was on time
  late_after_late_pct: The same, of those whose inbound flight was late
  knock_on_pct: Inherited minutes, of all late arrivals' minutes; empty where there is no turn
  reported_pct: The same with the carriers' own late-aircraft minutes
notes:
  - when: always
    sql: "{{ without_times({{ filters }}, 'and so are in no turn') }}"
chart:
  type: bars
  label: name
  value: knock_on_pct
  caption: Minutes of delay inherited from the previous flight (%)
  more:
    - { type: bars, label: name, value: late_after_late_pct, caption: Late departures after a late inbound flight (%) }
*/
with {{ params }},
{{ loaded(flights) }},
{{ months }},
-- The inbound flight may be any carrier's, from anywhere, so the filters only mark the flights that count.
legs as (
  select
    if({{ filters }}, {{ key }}, null) as key,
    if(t.departure_utc is not null and t.arrival_utc is not null, t.tail_number, null) as aircraft,
    t.origin, t.dest, t.departure_delay_min as departure_delay, t.arrival_delay_min as arrival_delay,
    t.late_aircraft_delay_min as reported,
    cast(to_unixtime(t.departure_utc) / 60 as integer) as leaves,
    cast(to_unixtime(t.arrival_utc) / 60 as integer) as lands
  from (select m.period, t.* {{ flights_asked }}) as t cross join params as p
),
chained as (
  select
    legs.*,
    lag(dest) over rotation as inbound_dest,
    leaves - lag(lands) over rotation as on_ground,
    lag(arrival_delay) over rotation as inbound_delay
  from legs
  window rotation as (partition by aircraft order by leaves, departure_delay desc, lands, origin, dest, arrival_delay)
),
turns as (
  select
    key, departure_delay, arrival_delay, reported, inbound_delay,
    aircraft is not null and inbound_dest = origin and on_ground between 0 and 360 as is_turn,
    greatest(on_ground - departure_delay + inbound_delay - 30, 0) as slack
  from chained
  where key is not null
),
counted as (
  select
    key, count(*) as flights,
    count(*) filter (where is_turn) as turns,
    count(*) filter (where is_turn and inbound_delay >= 15) as after_late,
    count(*) filter (where is_turn and inbound_delay >= 15 and departure_delay >= 15) as late_after_late,
    count(*) filter (where is_turn and inbound_delay < 15 and departure_delay >= 15) as late_after_on_time,
    sum(if(arrival_delay >= 15, arrival_delay, null)) as late_min,
    sum(if(arrival_delay >= 15 and is_turn, greatest(least(inbound_delay - slack, departure_delay, arrival_delay), 0), 0)) as inherited_min,
    sum(if(arrival_delay >= 15, reported, null)) as reported_min
  from turns
  group by key
),
grouped as (
  select
    key, flights, turns,
    round(100e0 * late_after_on_time / nullif(turns - after_late, 0), 2) as late_after_on_time_pct,
    round(100e0 * late_after_late / nullif(after_late, 0), 2) as late_after_late_pct,
    if(turns > 0, round(100e0 * inherited_min / late_min, 2), null) as knock_on_pct,
    round(100e0 * reported_min / late_min, 2) as reported_pct
  from counted
),
{{ ranked_groups(flights, listed_name) }}
select key, name, flights, turns, late_after_on_time_pct, late_after_late_pct, knock_on_pct, reported_pct
from ranked
order by ranking
