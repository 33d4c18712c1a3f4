/*
title: Active airlines
question: Which airlines of a country are flying?
definition: >-
  Airlines that OpenFlights flags as active, by id. The flag is generous, and a few airlines, Alaska Airlines
  among them, lost their country upstream and are in no country's list.
needs: [airlines]
parameters:
  country: { type: country, default: United States }
columns:
  airline_id: OpenFlights airline id
  name: Airline name
  iata: IATA code
  icao: ICAO code
  callsign: Radio callsign
*/
with {{ params }}
select a.airline_id, a.name, a.iata, a.icao, a.callsign
from airlines as a cross join params as p
where a.active and lower(p.country) in (a.country_key, lower(a.country))
order by a.airline_id
