/*
gives: >-
  A condition on the partitions of a table `t` that holds for all in the range `a`. The join to `months` is what
  picks them; this says the same in a form that Athena can prune by before it reads anything.
takes: [grain = month, length = 1]
*/
t.year between coalesce(a.first_month / 12, 0) and coalesce(a.last_month / 12, 9999)
  and (t.$grain = 0 or 12 * t.year + $length * (t.$grain - 1) between coalesce(a.first_month, 0) and coalesce(a.last_month, 999999))
