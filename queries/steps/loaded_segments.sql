/*
gives: The step `loaded` for `segments`, where a row may stand for a month, a quarter or a year.
*/
loaded as (
  select
    period, year, month, cast(null as integer) as quarter, row_count,
    12 * year + month - 1 as first_month, 12 * year + month - 1 as last_month
  from traffic_months
  where table_name = 'segments' and month > 0
  union all
  -- Rows without a month stand for their quarter, or else their year.
  select
    cast(year as varchar) || coalesce('-Q' || cast(quarter as varchar), ''), year, 0, quarter, count(*),
    12 * year + coalesce(3 * quarter - 3, 0), 12 * year + coalesce(3 * quarter - 1, 11)
  from segments
  where month = 0
  group by year, quarter
)
