/*
title: Flight details
question: What happened to each flight, in real time, with which aircraft and in what weather?
definition: >-
  One row for each scheduled flight; `--top all` gives them all, however many. Only the scheduled departure is
  converted by its airport's time zone, and the other times follow from the scheduled minutes and the delays.
  The weather is the origin's in the hour of the scheduled departure. Aircraft are matched as in `fleet`.
  Names, aircraft and weather are empty until their files are loaded.
needs: [flights]
uses: [scheduled_departure_hhmm, scheduled_elapsed_min|scheduled_arrival_hhmm, departure_delay_min, arrival_delay_min]
large: true
parameters:
  date: { type: date, description: Only flights scheduled to leave on this local day. }
  top: { type: top, description: 'How many flights, from the earliest.' }
columns:
  carrier_code: Operating carrier
  flight_number: Flight number
  origin: Airport code
  dest: Airport code
  tail_number: The aircraft's registration
  scheduled_departure_utc: Scheduled departure
  departure_utc: Departure from the gate
  scheduled_arrival_utc: Scheduled arrival
  arrival_utc: Arrival at the gate
  departure_delay_min: Minutes late leaving; negative if early
  arrival_delay_min: Minutes late arriving; negative if early
  cancelled: The flight was cancelled
  diverted: It landed elsewhere
  flight_date: Local day of the scheduled departure
  scheduled_departure_hhmm: Its local time
  distance_mi: Statute miles
  carrier: The carrier's name in that year
  origin_airport: Airport name
  dest_airport: Airport name
  aircraft_manufacturer: As in plane-data.csv or ACFTREF
  aircraft_model: As in plane-data.csv or ACFTREF
  aircraft_age_years: The year of the flight less the year it was built
  condition: The weather in a word, as in weather-impact
  temperature_f: Degrees Fahrenheit
  dew_point_f: Degrees Fahrenheit
  humidity_pct: Relative humidity
  wind_direction_deg: Degrees from north
  wind_mph: Greatest wind of the hour
  gust_mph: Greatest gust of the hour
  precipitation_in: Inches in the hour
  visibility_mi: Least visibility of the hour
  pressure_hpa: Pressure at sea level
notes:
  - when: always
    sql: >-
      select if(count(*) > min(p.top), 'These are the first ' || cast(min(p.top) as varchar) || ' of ' || cast(count(*) as varchar)
        || ' flights. --top all gives every one.', null)
      {{ flights_asked({{ on_date }} and {{ filters }}, cut) }}
  - when: always
    sql: "{{ without_times({{ on_date }} and {{ filters }}, 'and so no weather') }}"
chart:
  type: scatter
  label: flight_number
  value: arrival_delay_min
  against: departure_delay_min
  top: 500
  caption: Minutes late arriving against minutes late leaving, for the first 500 flights
*/
with {{ params }},
{{ loaded(flights) }},
{{ months(if(p.period = 'latest' and p.date is not null, substr(p.date, 1, 7), p.period)) }},
uncut as (select * from params where top is null),
cut as (select * from params where top is not null),
days as (
  select t.flight_date, sum(count(t.scheduled_departure_utc)) over (order by t.flight_date) as flights_so_far
  {{ flights_asked({{ on_date }} and {{ filters }}, cut) }}
  group by t.flight_date
),
-- The first flights are within a few local days of the day that makes up their number, so only those are ranked.
cut_by_day as (
  select c.*, d.last_day
  from cut as c cross join (
    select min(flight_date) + interval '3' day as last_day from days cross join cut where flights_so_far >= top
  ) as d
),
early_months as (
  select m.* from months as m cross join cut_by_day as c
  where c.last_day is null or m.first_month < 12 * year(c.last_day) + month(c.last_day)
),
chosen as (
  select t.*, p.top, cast(null as bigint) as ranking
  {{ flights_asked({{ on_date }} and {{ filters }}, uncut) }}
  union all
  select t.*, p.top, row_number() over (
    order by t.scheduled_departure_utc, t.carrier_code, t.flight_number, t.flight_date, t.origin, t.dest, t.tail_number
  )
  {{ flights_asked({{ on_date }} and {{ filters }} and t.flight_date <= coalesce(p.last_day, t.flight_date), cut_by_day, early_months) }}
),
{{ named_carriers(listed_name, year) }},
-- Weather is kept by its month in UTC, which may be the one before or after a flight's own.
hours as (
  select w.*
  from weather as w cross join asked as a cross join span as s
  where 12 * w.year + w.month - 1 between coalesce(a.first_month, 0) - 1 and coalesce(a.last_month, 999999) + 1
    and 12 * w.year + w.month - 1 between s.first_month - 1 and s.last_month + 1
),
registered as (
  select faa.tail_number, faa.year_built, m.manufacturer, m.model
  from faa_registrations as faa left join aircraft_models as m on m.model_code = faa.model_code
),
detailed as (
  select
    t.carrier_code, t.flight_number, t.origin, t.dest, t.tail_number,
    t.scheduled_departure_utc, t.departure_utc, t.scheduled_arrival_utc, t.arrival_utc,
    t.departure_delay_min, t.arrival_delay_min, t.cancelled, t.diverted,
    t.flight_date, t.scheduled_departure_hhmm, t.distance_mi,
    c.name as carrier, a.name as origin_airport, b.name as dest_airport,
    -- A number can pass to another aircraft, so the FAA's entry is not taken for a flight before it was built.
    case when r.model is not null then r.manufacturer when coalesce(faa.year_built, t.year) <= t.year then faa.manufacturer end
      as aircraft_manufacturer,
    coalesce(r.model, if(coalesce(faa.year_built, t.year) <= t.year, faa.model, null)) as aircraft_model,
    t.year - if(r.model is null, faa.year_built, r.year_built) as age,
    coalesce(h.condition, 'no report') as condition, h.temperature_f, h.dew_point_f, h.humidity_pct,
    h.wind_direction_deg, h.wind_mph, h.gust_mph, h.precipitation_in, h.visibility_mi, h.pressure_hpa
  from chosen as t
  left join named_carriers as c on c.carrier_code = t.carrier_code and c.year = t.year
  left join airport_labels as a on a.airport_code = t.origin
  left join airport_labels as b on b.airport_code = t.dest
  left join aircraft_registrations as r on r.tail_number = t.tail_number
  left join registered as faa on faa.tail_number = t.tail_number
  left join hours as h on h.airport_code = t.origin and h.hour_utc = date_trunc('hour', t.scheduled_departure_utc)
  where t.top is null or t.ranking <= t.top
)
select
  carrier_code, flight_number, origin, dest, tail_number,
  scheduled_departure_utc, departure_utc, scheduled_arrival_utc, arrival_utc,
  departure_delay_min, arrival_delay_min, cancelled, diverted, flight_date, scheduled_departure_hhmm, distance_mi,
  carrier, origin_airport, dest_airport, aircraft_manufacturer, aircraft_model, if(age >= 0, age, null) as aircraft_age_years,
  condition, temperature_f, dew_point_f, humidity_pct, wind_direction_deg, wind_mph, gust_mph, precipitation_in,
  visibility_mi, pressure_hpa
from detailed
order by scheduled_departure_utc, carrier_code, flight_number, flight_date, origin, dest, tail_number
