/*
title: Parts of the route network
question: Does the route network hang together, and what is cut off from it?
definition: >-
  In a strong part every airport can reach every other; in a weak part they are linked if direction is ignored.
  Only airports with a route to or from another count.
needs: [routes, airports]
parameters:
  kind: { type: choice, default: strong, choices: [strong, weak], description: Whether direction matters. }
  top: { type: top, default: all }
columns:
  airports: Airports in the part
  hub: Code of its airport with the most routes
  hub_name: That airport's name
  country: That airport's country
*/
with {{ params }},
members as (
  select if(p.kind = 'weak', c.weak_id, c.strong_id) as part, a.airport_id, a.code, a.name, a.country, a.routes
  from components as c
  join network_airports as a on a.airport_id = c.airport_id
  cross join params as p
),
sized as (
  select members.*, count(*) over (partition by part) as airports,
    row_number() over (partition by part order by routes desc, code, airport_id) as busiest
  from members
),
ranked as (
  select airports, code as hub, name as hub_name, country,
    row_number() over (order by airports desc, code, airport_id) as ranking
  from sized
  where busiest = 1
)
select airports, hub, hub_name, country
{{ top_ranked }}
order by ranking
