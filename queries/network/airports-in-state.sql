/*
title: Airports in a US state
question: Which airports does a state have?
definition: Airports whose position is inside the state's outline, by id.
needs: [airports]
parameters:
  state: { type: state, default: Wisconsin }
columns:
  airport_id: OpenFlights airport id
  iata: IATA code
  name: Airport name
  city: City served
  wkt: Its position
chart: { type: points, label: name }
*/
with {{ params }}
select a.airport_id, a.iata, a.name, a.city, 'POINT (' || n.lon_lat || ')' as wkt
from airport_states as located
join states as s on s.state = located.state
join airports as a on a.airport_id = located.airport_id
join network_airports as n on n.airport_id = a.airport_id
cross join params as p
where lower(p.state) in (s.state_key, lower(s.state))
order by a.airport_id
