/*
gives: >-
  The step `selected`, with the rows of a table in the period asked for that meet a condition, and their month as
  `period`. `dataset` is the table that it is made from, or itself. One kept by quarter ends with `quarter, 3`.
takes: [table, dataset, 'condition = {{ filters }}', grain = month, length = 1]
*/
{{ loaded($dataset, $length) }},
{{ months }},
selected as (
  select m.period, t.*
  from $table as t
  join months as m on m.year = t.year and m.$grain = t.$grain
  cross join asked as a
  cross join params as p
  where {{ may_be_in($grain, $length) }}
    and ($condition)
)
