/*
gives: The step `traffic`, with the rows of `segments` in the year, scope and service asked for, and their `passenger_miles`.
parameters: { year: year, scope: scope, service: service }
*/
traffic as (
  select s.*, s.passengers * s.distance_mi as passenger_miles
  from segments as s cross join params as p
  where s.year = coalesce(p.year, s.year)
    and s.year = (
      select max(m.year) from traffic_months as m cross join params
      where m.table_name = 'segments' and m.year = coalesce(params.year, m.year)
    )
    and (p.scope = 'all' or s.is_domestic = (p.scope = 'domestic'))
    and (p.service = 'all' or s.is_scheduled)
)
