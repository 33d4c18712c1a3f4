/*
title: Fleet
question: Which aircraft models fly the most flights, everywhere or at one airport?
definition: >-
  Flights are matched to plane-data.csv by tail number; a note counts those with no match. Seats are the FAA's
  highest figure for that manufacturer and model, else for the model where all manufacturers agree.
needs: [flights, aircraft_registrations]
uses: [tail_number]
parameters:
  airport: { type: airport, description: Only flights from or to this airport code. }
  top: top
columns:
  month: The month as YYYY-MM
  manufacturer: As in plane-data.csv
  model: As in plane-data.csv
  aircraft: Distinct tail numbers
  flights: Scheduled flights
  seats: Most seats, from ACFTREF
notes:
  - when: always
    sql: >-
      select cast(sum(flights) as varchar) || ' flights are left out: plane-data.csv has no model for their tail number.'
      from counted where model is null
chart: { type: bars, label: model, value: flights }
*/
with {{ params }},
{{ flights_of_month }},
tails as (
  select f.period, f.tail_number, count(*) as flights
  from chosen as f cross join params as p
  where p.airport is null or upper(p.airport) in (f.origin, f.dest)
  group by f.period, f.tail_number
),
counted as (
  select t.period, r.manufacturer, r.model, count(*) as aircraft, sum(t.flights) as flights
  from tails as t left join aircraft_registrations as r on r.tail_number = t.tail_number
  group by t.period, r.manufacturer, r.model
),
by_maker as (
  select manufacturer, model, max(seats) as seats from aircraft_models where seats > 0 group by manufacturer, model
),
by_model as (
  select model, max(seats) as seats from by_maker group by model having min(seats) = max(seats)
),
ranked as (
  select
    c.period, c.manufacturer, c.model, c.aircraft, c.flights, coalesce(by_maker.seats, by_model.seats) as seats,
    row_number() over (partition by c.period order by c.flights desc, c.manufacturer, c.model) as ranking
  from counted as c
  left join by_maker on by_maker.manufacturer = c.manufacturer and by_maker.model = c.model
  left join by_model on by_model.model = c.model
  where c.model is not null
)
select period as month, manufacturer, model, aircraft, flights, seats
{{ top_ranked }}
order by period, ranking
