/*
gives: The step `loaded`, with the months or quarters that a table has, each with its `first_month` and `last_month`.
takes: [table, length = 1]
*/
loaded as (
  select
    period, year, month, (month + 2) / 3 as quarter, row_count,
    12 * year + month - 1 as first_month, 12 * year + month - 2 + $length as last_month
  from traffic_months
  where table_name = '$table'
)
