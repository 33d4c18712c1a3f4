/*
title: Country profile
question: How many airports and cities does each country have, and where do they lie?
definition: Plain averages over the country's airports. A country across the date line gets a longitude far from both ends.
needs: [airports]
parameters: { top: { type: top, default: all } }
columns:
  country: Country or territory
  airports: Number of airports
  cities: Distinct city names
  avg_altitude_ft: Average altitude
  avg_latitude: Average degrees north
  avg_longitude: Average degrees east
chart: { type: bars, label: country, value: cities }
*/
with {{ params }},
ranked as (
  select
    country,
    count(*) as airports,
    count(distinct city) as cities,
    round(avg(altitude_ft), 2) as avg_altitude_ft,
    round(avg(latitude), 2) as avg_latitude,
    round(avg(longitude), 2) as avg_longitude,
    row_number() over (order by count(*) desc, country) as ranking
  from airports
  where is_airport
  group by country
)
select country, airports, cities, avg_altitude_ft, avg_latitude, avg_longitude
{{ top_ranked }}
order by ranking
