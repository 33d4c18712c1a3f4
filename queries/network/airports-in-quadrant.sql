/*
title: Airports in a quarter of the globe
question: Which airports lie north or south of the equator, and east or west of Greenwich?
definition: An airport at exactly 0 degrees of latitude or longitude is in no quarter; a note names any.
needs: [airports]
parameters:
  quadrant: { type: choice, default: nw, choices: [ne, nw, se, sw], description: The quarter of the globe. }
columns:
  airport_id: OpenFlights airport id
  name: Airport name
  latitude: Degrees north
  longitude: Degrees east
  wkt: Its position
notes:
  - when: always
    sql: >-
      select 'In no quarter, being at exactly 0 degrees: ' || array_join(array_agg(name order by name), '; ') || '.'
      from network_airports where latitude = 0 or longitude = 0 having count(*) > 0
chart: { type: points, label: name }
*/
with {{ params }}
select a.airport_id, a.name, a.latitude, a.longitude, 'POINT (' || a.lon_lat || ')' as wkt
from network_airports as a cross join params as p
where a.latitude <> 0 and a.longitude <> 0
  and p.quadrant = if(a.latitude > 0, 'n', 's') || if(a.longitude > 0, 'e', 'w')
order by a.airport_id
