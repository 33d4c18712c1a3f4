/*
gives: >-
  After `months`, the step `year_earlier`: the rows of `loaded` whose months are all in `months` a year later, and
  there in one group. The group is their `time_key`, an expression on a row `m` of `months`.
takes: ["time_key = 'all'"]
*/
calendar as (
  select distinct $time_key as time_key, m.first_month + added.months as month_number
  from months as m
  join (values (0), (1), (2), (3), (4), (5), (6), (7), (8), (9), (10), (11)) as added (months)
    on m.first_month + added.months <= m.last_month
  cross join params as p
),
year_earlier as (
  select l.period, l.year, l.month, l.quarter, l.first_month, l.last_month, c.time_key
  from loaded as l join calendar as c on c.month_number - 12 between l.first_month and l.last_month
  group by l.period, l.year, l.month, l.quarter, l.first_month, l.last_month, c.time_key
  having count(*) = l.last_month - l.first_month + 1
)
