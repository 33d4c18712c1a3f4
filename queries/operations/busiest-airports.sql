/*
title: Busiest airports
question: Which airports had the most flights in a month, with which carriers, to where, and with what delays?
definition: >-
  An airport's flights are those scheduled from or to it, cancelled ones included. "Per day" divides by the days
  of the month on which the lake has any flight. Taxi-in is averaged over arrivals and taxi-out over departures.
  A weather delay is a flight with more than 0 minutes of it. Destinations are counted over departures.
  What the month's files do not record is empty, never 0.
needs: [flights]
uses: [carrier_code, taxi_in_min, taxi_out_min, weather_delay_min]
large: 60
monthly: true
parameters: { top: top }
columns:
  month: The month as YYYY-MM
  airport_code: Airport code
  airport: Airport name
  flights: Flights from or to it
  flights_per_day: Those per day
  avg_taxi_in_min: Average minutes from landing to gate
  avg_taxi_out_min: Average minutes from gate to take-off
  weather_delays_per_day: Flights from or to it delayed by weather, per day
  carrier_1_code: The first carrier by flights
  carrier_1: Its name
  carrier_1_flights: Its flights
  carrier_2_code: The second carrier by flights
  carrier_2: Its name
  carrier_2_flights: Its flights
  carrier_3_code: The third carrier by flights
  carrier_3: Its name
  carrier_3_flights: Its flights
  dest_1_code: The first destination by flights
  dest_1: Its name
  dest_1_flights: Departures to it
  dest_2_code: The second destination by flights
  dest_2: Its name
  dest_2_flights: Departures to it
  dest_3_code: The third destination by flights
  dest_3: Its name
  dest_3_flights: Departures to it
  dest_4_code: The fourth destination by flights
  dest_4: Its name
  dest_4_flights: Departures to it
  dest_5_code: The fifth destination by flights
  dest_5: Its name
  dest_5_flights: Departures to it
  wkt: The airport's position
chart: { type: airports, label: airport_code, value: flights_per_day }
*/
with {{ params }},
{{ flights_of_month({{ of_carrier }}) }},
{{ named_carriers(listed_name, year) }},
-- Not from `chosen`: a step that is read twice would hold its flights in memory.
month_lengths as (
  select m.period, count(distinct t.flight_date) as days
  from flights as t
  join chosen_months as m on m.year = t.year and m.month = t.month
  cross join asked as a
  where {{ may_be_in }}
  group by m.period
),
pairs as (
  select
    period, year, origin, dest, carrier_code, is_selected, count(*) as flights,
    sum(taxi_in_min) as taxi_in_min, count(taxi_in_min) as taxi_ins,
    sum(taxi_out_min) as taxi_out_min, count(taxi_out_min) as taxi_outs,
    count(if(weather_delay_min > 0, 1, null)) as weather_delays,
    bool_and(weather_delay_recorded) as has_weather, count(weather_delay_min) as weather_values
  from chosen
  group by period, year, origin, dest, carrier_code, is_selected
),
-- Each flight counts for its carrier at both ends, but once if it returns to where it started, and for its destination.
tallied as (
  select
    period, year, is_selected, if(side.name = 'arriving', dest, origin) as airport_code,
    side.name = 'route' as is_dest, if(side.name = 'route', dest, carrier_code) as code,
    sum(if(side.name = 'departing' or origin <> dest, flights, 0)) as flights,
    sum(if(side.name = 'departing' or origin <> dest, weather_delays, 0)) as weather_delays,
    sum(if(side.name = 'arriving', taxi_in_min, null)) as taxi_in_min, sum(if(side.name = 'arriving', taxi_ins, null)) as taxi_ins,
    sum(if(side.name = 'departing', taxi_out_min, null)) as taxi_out_min, sum(if(side.name = 'departing', taxi_outs, null)) as taxi_outs,
    bool_and(has_weather) as has_weather, sum(weather_values) as weather_values
  from pairs cross join (values ('departing'), ('arriving'), ('route')) as side (name)
  where side.name <> 'route' or origin <> dest
  group by 1, 2, 3, 4, 5, 6
),
numbered as (
  select
    tallied.*,
    row_number() over (partition by period, is_selected, airport_code, is_dest order by code is null, flights desc, code) as place
  from tallied
),
placed as (
  select
    t.*, coalesce(c.name, t.code) as carrier, coalesce(a.name, t.code) as dest,
    if(not t.is_dest and t.code is not null, t.place, null) as carrier_place, if(t.is_dest, t.place, null) as dest_place
  from numbered as t
  left join named_carriers as c on c.carrier_code = t.code and c.year = t.year
  left join airport_labels as a on a.airport_code = t.code
  where not t.is_dest or t.place <= 5
),
ranked as (
  select
    period, is_selected, airport_code, sum(if(is_dest, 0, flights)) as flights,
    round(1e0 * sum(taxi_in_min) / nullif(sum(taxi_ins), 0), 2) as avg_taxi_in_min,
    round(1e0 * sum(taxi_out_min) / nullif(sum(taxi_outs), 0), 2) as avg_taxi_out_min,
    if(
      bool_and(has_weather) and sum(sum(weather_values)) over (partition by period) > 0,
      sum(if(is_dest, 0, weather_delays)), null
    ) as weather_delays,
    max(if(carrier_place = 1, code, null)) as carrier_1_code, max(if(carrier_place = 1, carrier, null)) as carrier_1,
    max(if(carrier_place = 1, flights, null)) as carrier_1_flights,
    max(if(carrier_place = 2, code, null)) as carrier_2_code, max(if(carrier_place = 2, carrier, null)) as carrier_2,
    max(if(carrier_place = 2, flights, null)) as carrier_2_flights,
    max(if(carrier_place = 3, code, null)) as carrier_3_code, max(if(carrier_place = 3, carrier, null)) as carrier_3,
    max(if(carrier_place = 3, flights, null)) as carrier_3_flights,
    max(if(dest_place = 1, code, null)) as dest_1_code, max(if(dest_place = 1, dest, null)) as dest_1,
    max(if(dest_place = 1, flights, null)) as dest_1_flights,
    max(if(dest_place = 2, code, null)) as dest_2_code, max(if(dest_place = 2, dest, null)) as dest_2,
    max(if(dest_place = 2, flights, null)) as dest_2_flights,
    max(if(dest_place = 3, code, null)) as dest_3_code, max(if(dest_place = 3, dest, null)) as dest_3,
    max(if(dest_place = 3, flights, null)) as dest_3_flights,
    max(if(dest_place = 4, code, null)) as dest_4_code, max(if(dest_place = 4, dest, null)) as dest_4,
    max(if(dest_place = 4, flights, null)) as dest_4_flights,
    max(if(dest_place = 5, code, null)) as dest_5_code, max(if(dest_place = 5, dest, null)) as dest_5,
    max(if(dest_place = 5, flights, null)) as dest_5_flights,
    row_number() over (partition by period, is_selected order by sum(if(is_dest, 0, flights)) desc, airport_code) as ranking
  from placed
  group by period, is_selected, airport_code
)
select
  r.period as month, r.airport_code, coalesce(a.name, r.airport_code) as airport, r.flights,
  round(1e0 * r.flights / m.days, 2) as flights_per_day, r.avg_taxi_in_min, r.avg_taxi_out_min,
  round(1e0 * r.weather_delays / m.days, 2) as weather_delays_per_day,
  carrier_1_code, carrier_1, carrier_1_flights,
  carrier_2_code, carrier_2, carrier_2_flights,
  carrier_3_code, carrier_3, carrier_3_flights,
  dest_1_code, dest_1, dest_1_flights,
  dest_2_code, dest_2, dest_2_flights,
  dest_3_code, dest_3, dest_3_flights,
  dest_4_code, dest_4, dest_4_flights,
  dest_5_code, dest_5, dest_5_flights,
  'POINT (' || a.lon_lat || ')' as wkt
from ranked as r
join month_lengths as m on m.period = r.period
left join airport_labels as a on a.airport_code = r.airport_code
cross join params as p
where r.is_selected and r.ranking <= coalesce(p.top, r.ranking)
order by r.period, r.ranking
