/*
gives: >-
  The first month of a text such as `2008`, `2008-Q1` or `2008-02`, counted from the year 0; null for other text.
  With `11, 2` it is the last month.
takes: [text, in_year = 0, in_quarter = 0]
*/
12 * try_cast(substr($text, 1, 4) as integer) + case
  when length($text) = 4 then $in_year
  when upper(substr($text, 6, 1)) = 'Q' then 3 * (try_cast(substr($text, 7) as integer) - 1) + $in_quarter
  else try_cast(substr($text, 6) as integer) - 1
end
