/*
gives: The `key` of a row with a `period` and a `year` if `by` is a time, else `otherwise`.
takes: [row, otherwise]
*/
case when p."by" in ('month', 'quarter') then $row.period when p."by" = 'year' then cast($row.year as varchar) else $otherwise end
