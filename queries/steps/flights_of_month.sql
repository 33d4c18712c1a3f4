/*
gives: >-
  The step `chosen`, with the rows of `flights` or its totals in the month or months asked for, their month as `period`,
  and whether each meets a condition as `is_selected`. The others stay, because they show what the month's files record.
takes: ['condition = {{ filters }}', table = flights]
parameters:
  month: month
  period: { type: other-period, description: 'In place of --month: each of these months, one after another.' }
*/
{{ loaded(flights) }},
{{ months(coalesce(p.period, nullif(p.month, 'busiest'), 'all')) }},
chosen_months as (
  select period, year, month
  from (select months.*, row_number() over (order by row_count desc, period) as busiest from months) as m
  where busiest = 1 or (select period is not null or month <> 'busiest' from params)
),
chosen as (
  select
    m.period, t.*,
    $condition as is_selected
  from $table as t
  join chosen_months as m on m.year = t.year and m.month = t.month
  cross join asked as a
  cross join params as p
  where {{ may_be_in }}
)
