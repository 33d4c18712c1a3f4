/*
title: Aircraft types
question: Which aircraft types carry the most passengers, and how full are they?
definition: >-
  Seats filled is all passengers over all seats, not an average of each row's ratio.
needs: [segments]
uses: [aircraft_code, departures_performed, seats]
columns:
  aircraft_code: BTS aircraft type, three digits
  manufacturer: Manufacturer
  aircraft: Name of the type
  departures: Departures flown
  passengers: Passengers on board
  seats_filled_pct: Passengers per hundred seats
chart: { type: bars, label: aircraft, value: passengers }
*/
with {{ params }},
{{ traffic }},
ranked as (
  select
    t.aircraft_code, a.manufacturer, coalesce(a.name, t.aircraft_code) as aircraft,
    {{ total(t.departures_performed) }} as departures,
    sum(t.passengers) as passengers,
    if(count(t.seats) = count(*), round(100e0 * sum(t.passengers) / nullif(sum(t.seats), 0), 2), null) as seats_filled_pct,
    row_number() over (order by sum(t.passengers) desc, t.aircraft_code) as ranking
  from traffic as t left join aircraft_types as a on a.aircraft_code = t.aircraft_code
  where t.aircraft_code is not null
  group by t.aircraft_code, a.manufacturer, a.name
  having sum(t.passengers) > 0
)
select aircraft_code, manufacturer, aircraft, departures, passengers, seats_filled_pct
{{ top_ranked }}
order by ranking
