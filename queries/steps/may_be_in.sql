/*
gives: >-
  A condition on the partitions of a table `t` that holds for all in the range `a`. The join to `months` is what
  picks them; this says the same in a form that Athena can prune by before it reads anything.
takes: [grain = month, length = 1]
*/
t.year between coalesce(a.first_month / 12, 0) and coalesce(a.last_month / 12, 9999)
  -- Athena prunes by a range of one column, not by a sum of two.
  and (t.$grain = 0 or t.$grain
    between if(a.first_month / 12 = a.last_month / 12, a.first_month % 12 / $length + 1, 1)
    and if(a.first_month / 12 = a.last_month / 12, a.last_month % 12 / $length + 1, 12))
