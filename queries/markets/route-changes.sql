/*
title: New and dropped routes
question: Which routes are new, and which were dropped?
definition: >-
  A directed route is new if it has passengers in the period and none in the one it is compared with, and dropped
  if it is the other way round. With a carrier, it is new or dropped for that carrier. By default the months
  that are loaded are compared with the same ones a year earlier, so that half a year does not drop the other half's routes.
needs: [segments]
parameters:
  since: since
  scope: { type: scope, default: all }
  min-passengers: { type: count, default: 1000, description: Leaves out routes with fewer. }
  top: top
columns:
  change: new or dropped
  origin: Departure airport
  dest: Arrival airport
  origin_airport: Name of the departure airport
  dest_airport: Name of the arrival airport
  passengers: Passengers in the period
  passengers_before: Passengers in the one it is compared with
  wkt: A line between the airports
chart: { type: changes, label: origin, to: dest, colour: change, series: { passengers: new, passengers_before: dropped }, top: 200, caption: New and dropped routes }
*/
with {{ params }},
{{ loaded_segments }},
{{ months }},
{{ year_earlier }},
since as (
  {{ month_range(p.since) }}
),
months_before as (
  select y.period, y.year, y.month, y.quarter from year_earlier as y cross join params as p where p.since is null
  union all
  select l.period, l.year, l.month, l.quarter from loaded as l cross join since as s
  where l.first_month >= s.first_month and l.last_month <= s.last_month
),
asked_before as (
  select coalesce(s.first_month, a.first_month - 12) as first_month, coalesce(s.last_month, a.last_month - 12) as last_month
  from asked as a cross join since as s
),
both_periods as (
  {{ segments_in(months, asked, {{ filters }}, true as is_now) }}
  union all
  {{ segments_in(months_before, asked_before, {{ filters }}, false as is_now) }}
),
counted as (
  select
    origin, dest, min(origin_airport_id) as origin_id, min(dest_airport_id) as dest_id,
    sum(if(is_now, passengers, 0)) as passengers, sum(if(is_now, 0, passengers)) as passengers_before
  from both_periods
  -- Against a period that is not loaded, every route would look new or dropped.
  where passengers > 0 and exists (select 1 from months) and exists (select 1 from months_before)
  group by origin, dest
),
{{ named_routes }},
ranked as (
  select named.*, row_number() over (order by passengers + passengers_before desc, origin, dest) as ranking
  from named cross join params as p
  where (passengers = 0 or passengers_before = 0) and passengers + passengers_before >= coalesce(p.min_passengers, 0)
)
select
  if(passengers > 0, 'new', 'dropped') as change, origin, dest, origin_airport, dest_airport, passengers, passengers_before, wkt
{{ top_ranked }}
order by ranking
