/*
title: Reliable trips
question: Which way between two places really got people there on time, connections included?
definition: >-
  A trip is a non-stop flight, or two flights of one carrier (the marketing carrier, where the file has it), both in
  the period, with a scheduled layover from `min-layover` to 180 minutes. It is completed if every leg was flown and
  the real layover was 20 minutes or more, and on time if it was also under 15 minutes late at the end.
  Without `from` and `to` it ranks each carrier's hubs over all trips through them.
needs: [flights, airports|nycflights_airports]
uses: [carrier_code, scheduled_departure_hhmm, scheduled_elapsed_min|scheduled_arrival_hhmm, departure_delay_min, arrival_delay_min]
large: true
parameters:
  from: { type: airports, description: 'Where the trip starts: an airport, city or market.' }
  to: { type: airports, description: Where it ends. }
  min-layover: { type: count, default: 40, description: The shortest scheduled layover in minutes. }
  min-trips: { type: count, default: 20, description: Leave out ways that were scheduled fewer times. }
columns:
  carrier_code: The carrier of all legs
  via: The airport of the connection; empty if non-stop
  trips: Scheduled trips
  completed_pct: Trips that could be made as booked, in per cent
  on_time_pct: Trips that also arrived less than 15 minutes late, in per cent
  avg_scheduled_min: Average scheduled minutes from start to end
  way: Carrier and connection in words
notes:
  - when: empty
    sql: >-
      select 'No rows: no way was scheduled more than ' || cast(max(trips) as varchar) || ' times. Lower --min-trips.' from counted
  - when: always
    sql: >-
      {{ without_times(p."from" is null or contains(split(upper(p."from"), '+'), t.origin), 'and so are in no trip') }}
chart: { type: bars, label: way, value: on_time_pct, caption: Trips that arrived on time (%) }
*/
with {{ params }},
{{ loaded(flights) }},
{{ months }},
first_legs as (
  {{ trip_legs(contains(split(upper(p."from"), '+'), t.origin), contains(split(upper(p."to"), '+'), t.dest)) }}
),
second_legs as (
  {{ trip_legs(contains(split(upper(p."to"), '+'), t.dest), contains(split(upper(p."from"), '+'), t.origin)) }}
),
-- Legs meet within an hour of the clock, so that the work grows with the period and not with its square.
-- An hour too late is null, not filtered out: DuckDB then sees that these rows are the more, and holds the others in memory.
waits as (
  select
    dest || ' ' || carrier as hub, origin, leaves, ready, last_chance, really_ready,
    if(ready / 60 + later.hours <= last_chance / 60, ready / 60 + later.hours, null) as hour
  from (
    select
      f.*, f.arrives + cast(least(coalesce(p.min_layover, 0), 181) as integer) as ready,
      f.arrives + 180 as last_chance, f.arrives + f.arrival_delay + 20 as really_ready
    from first_legs as f cross join params as p
  ) as f
  cross join (values 0, 1, 2, 3) as later(hours)
),
-- There are ten times as many pairs as legs, so what can be is worked out for the leg. No airport code has a space.
onward as (
  select
    origin || ' ' || carrier as hub, dest, leaves, arrives, leaves / 60 as hour, leaves + departure_delay as really_leaves,
    if(arrival_delay < 15, leaves + departure_delay, null) as leaves_to_be_on_time
  from second_legs
),
connecting as (
  select
    substr(f.hub, strpos(f.hub, ' ') + 1) as carrier, split_part(f.hub, ' ', 1) as via, count(*) as trips,
    coalesce(sum(cast(s.really_leaves >= f.really_ready as integer)), 0) as completed,
    coalesce(sum(cast(s.leaves_to_be_on_time >= f.really_ready as integer)), 0) as on_time,
    sum(s.arrives - f.leaves) as scheduled_min
  from waits as f
  join onward as s on s.hub = f.hub and s.hour = f.hour
  where s.leaves between f.ready and f.last_chance and s.dest <> f.origin
  group by f.hub
),
non_stop as (
  select
    carrier, cast(null as varchar) as via, count(*) as trips, count(arrival_delay) as completed,
    sum(if(arrival_delay < 15, 1, 0)) as on_time, sum(arrives - leaves) as scheduled_min
  from (
    {{ trip_legs({{ on_route }}, false) }}
  ) as legs
  where carrier is not null
  group by carrier
),
counted as (select * from non_stop union all select * from connecting),
{{ named_carriers(listed_name) }},
shares as (
  select
    c.carrier as carrier_code, c.via, c.trips,
    round(100e0 * c.completed / c.trips, 2) as completed_pct,
    round(100e0 * c.on_time / c.trips, 2) as on_time_pct,
    round(1e0 * c.scheduled_min / c.trips, 2) as avg_scheduled_min,
    coalesce(n.name, c.carrier) || coalesce(' via ' || c.via, ' non-stop') as way
  from counted as c
  cross join params as p
  left join named_carriers as n on n.carrier_code = c.carrier
  where c.trips >= coalesce(p.min_trips, 0)
),
ranked as (
  select shares.*, row_number() over (order by on_time_pct desc, carrier_code, via) as ranking from shares
)
select carrier_code, via, trips, completed_pct, on_time_pct, avg_scheduled_min, way
{{ top_ranked }}
order by ranking
