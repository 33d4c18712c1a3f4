/*
gives: The step `ranked`, with the number of `airports` for each value of one of their columns. Those without one are left out.
takes: [column]
*/
ranked as (
  select $column, count(*) as airports, row_number() over (order by count(*) desc, $column) as ranking
  from airports
  where is_airport and $column is not null
  group by $column
)
