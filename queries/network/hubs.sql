/*
title: Hubs of the route network
question: Which airports do the most shortest trips pass through?
definition: >-
  Betweenness is the share of all ordered pairs of other airports whose trips with the fewest legs change planes
  here; where several trips are equally short, each counts for its part. Only airports with a route to or from
  another count. A gateway to a remote region can rank high with few destinations.
needs: [routes, airports]
parameters:
  top: top
columns:
  iata: Airport code
  name: Airport name
  city: City served
  country: Country or territory
  destinations: Distinct airports flown to
  betweenness_pct: Share of all shortest trips that pass through it
  wkt: Its position
notes:
  - when: always
    sql: >-
      select 'There is no betweenness: some airports are linked by over four billion equally short trips, too many to count.'
      from hubs where betweenness_pct is null limit 1
chart:
  type: points
  label: iata
  value: betweenness_pct
  top: 150
  caption: The airports that most shortest trips pass through
  more:
    - type: scatter
      label: iata
      value: betweenness_pct
      against: destinations
      top: 150
      caption: Betweenness against the number of destinations
*/
with {{ params }},
ranked as (
  select
    a.code as iata, a.name, a.city, a.country, h.destinations, round(h.betweenness_pct, 2) as betweenness_pct,
    'POINT (' || a.lon_lat || ')' as wkt,
    row_number() over (order by h.betweenness_pct desc, h.destinations desc, a.code, a.airport_id) as ranking
  from hubs as h join network_airports as a on a.airport_id = h.airport_id
)
select iata, name, city, country, destinations, betweenness_pct, wkt
{{ top_ranked }}
order by ranking
