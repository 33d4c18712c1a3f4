/*
title: Fleet
question: Which aircraft models fly the most flights, everywhere or at one airport?
definition: >-
  Flights are matched by tail number to plane-data.csv, or else to the FAA's MASTER.txt and ACFTREF.txt; a note counts
  those with no match. A number can pass to another aircraft, so the FAA's entry is not taken for a flight before
  the year it was built. Seats are the FAA's highest figure for that manufacturer and model, else for the model
  where all manufacturers agree.
needs: [flights, aircraft_registrations|faa_registrations]
uses: [tail_number]
large: 60
monthly: true
parameters:
  airport: { type: airport, description: Only flights from or to this airport. }
  top: top
columns:
  month: The month as YYYY-MM
  manufacturer: As in plane-data.csv or ACFTREF
  model: As in plane-data.csv or ACFTREF
  aircraft: Distinct tail numbers
  flights: Scheduled flights
  seats: Most seats, from ACFTREF
notes:
  - when: always
    sql: >-
      select cast(sum(flights) as varchar) || ' flights are left out: neither plane-data.csv nor MASTER.txt with ACFTREF.txt has a model for their tail number.'
      from counted where model is null
  - when: always
    sql: >-
      select cast(sum(flights) as varchar) || ' flights are matched to an FAA registration issued in a later year; the number may have been on another aircraft then.'
      from matched where is_issued_later
chart: { type: bars, label: model, value: flights }
*/
with {{ params }},
{{ flights_of_month }},
tails as (
  select f.period, f.year, f.tail_number, count(*) as flights
  from chosen as f cross join params as p
  where f.is_selected and (p.airport is null or upper(p.airport) in (f.origin, f.dest))
  group by f.period, f.year, f.tail_number
),
matched as (
  select
    t.period, t.flights, coalesce(r.model, m.model) as model,
    if(r.model is null, m.manufacturer, r.manufacturer) as manufacturer,
    m.model is not null and year(faa.issue_date) > t.year as is_issued_later
  from tails as t
  left join aircraft_registrations as r on r.tail_number = t.tail_number
  left join faa_registrations as faa
    on faa.tail_number = t.tail_number and r.model is null and coalesce(faa.year_built, t.year) <= t.year
  left join aircraft_models as m on m.model_code = faa.model_code
),
counted as (
  select period, manufacturer, model, count(*) as aircraft, sum(flights) as flights
  from matched group by period, manufacturer, model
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
