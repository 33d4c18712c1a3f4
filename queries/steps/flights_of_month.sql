/*
gives: The step `chosen`, with the rows of `flights` in the month asked for, and that month as `period`.
parameters: { month: month }
*/
loaded as (
  select period, year, month, row_number() over (order by row_count desc, period) as busiest
  from traffic_months
  where table_name = 'flights'
),
chosen as (
  select m.period, f.*
  from flights as f
  join (
    select l.* from loaded as l cross join params as p
    where p.month in ('all', l.period) or (p.month = 'busiest' and l.busiest = 1)
  ) as m on m.year = f.year and m.month = f.month
  cross join params as p
  -- Says the same for a named month, in a form that Athena can prune by before it reads anything.
  where f.year = coalesce(try_cast(substr(p.month, 1, 4) as integer), f.year)
    and f.month = coalesce(try_cast(substr(p.month, 6) as integer), f.month)
)
