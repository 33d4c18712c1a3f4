/*
gives: >-
  After `months`, the `from` and `where` of a select of the flights `t` of the period that meet a condition. `p` is
  the parameters, or those of another step, and the last argument may name a step with fewer months. Unlike a step
  that is read twice, it never holds the flights in memory.
takes: ['condition = true', params = params, months = months]
*/
from flights as t
join $months as m on m.year = t.year and m.month = t.month
cross join asked as a
cross join $params as p
where {{ may_be_in }}
  and ($condition)
