/*
title: Airports in a country
question: Which airports does a country have?
definition: Every OpenFlights airport of the country, by id. Stations and ports are left out, here and in all reports.
needs: [airports]
parameters:
  country: { type: country, default: United States }
columns:
  airport_id: OpenFlights airport id
  name: Airport name
  city: City served
  iata: IATA code
  icao: ICAO code
  latitude: Degrees north
  longitude: Degrees east
  wkt: Its position
chart: { type: points, label: name }
*/
with {{ params }}
select a.airport_id, a.name, a.city, a.iata, a.icao, a.latitude, a.longitude, 'POINT (' || n.lon_lat || ')' as wkt
from airports as a
join network_airports as n on n.airport_id = a.airport_id
cross join params as p
where lower(p.country) in (a.country_key, lower(a.country))
order by a.airport_id
