/*
gives: >-
  A select of the rows of `segments` in some of the rows of `loaded`, of the scope and service asked for, that meet a
  condition. `range` is a step such as `asked` that holds them all, and `column` is taken from their row `m`.
takes: [months, range, 'condition = {{ filters }}', column = m.period]
parameters: { scope: scope, service: service }
*/
select $column, t.*, t.passengers * t.distance_mi as passenger_miles
from segments as t
join $months as m on m.year = t.year and m.month = t.month and (t.month > 0 or m.quarter is not distinct from t.quarter)
cross join $range as a
cross join params as p
where {{ may_be_in }}
  and (p.scope = 'all' or t.is_domestic = (p.scope = 'domestic'))
  and (p.service = 'all' or t.is_scheduled)
  and ($condition)
