/*
title: Airports per US state
question: Which states have the most airports?
definition: >-
  Airports whose position is inside the state's outline. Outlines are the Census Bureau's until a boundary file
  is loaded. A note counts the US airports that are in none, such as those on a shore that an outline cuts off.
needs: [airports]
parameters: { top: { type: top, default: all } }
columns:
  state: State name
  airports: Number of airports
  wkt: Its outline
notes:
  - when: always
    sql: >-
      select cast(count(*) as varchar) || ' of the US airports ' || if(count(*) = 1, 'falls', 'fall') || ' in no boundary.'
      from airports
      where is_airport and country = 'United States' and airport_id not in (select airport_id from airport_states)
chart: { type: areas, label: state, value: airports }
*/
with {{ params }},
counted as (
  select state, count(*) as airports from airport_states group by state
),
ranked as (
  select s.state, coalesce(c.airports, 0) as airports, s.wkt,
    row_number() over (order by coalesce(c.airports, 0) desc, s.state) as ranking
  from states as s left join counted as c on c.state = s.state
)
select state, airports, wkt
{{ top_ranked }}
order by ranking
