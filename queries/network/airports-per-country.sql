/*
title: Airports per country
question: Which countries have the most airports?
definition: OpenFlights airports, counted by the country or territory on each.
needs: [airports]
parameters: { top: { type: top, default: all } }
columns:
  country: Country or territory
  airports: Number of airports
chart: { type: bars, label: country, value: airports }
*/
with {{ params }},
ranked as (
  select country, count(*) as airports, row_number() over (order by count(*) desc, country) as ranking
  from airports
  where is_airport
  group by country
)
select country, airports
{{ top_ranked }}
order by ranking
