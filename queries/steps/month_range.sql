/*
gives: A select of a period's text, `first_month` and `last_month`. Those are null for words such as `latest`.
takes: [text]
*/
select
  period,
  {{ month_number(starts) }} as first_month,
  {{ month_number(ends, 11, 2) }} as last_month
from (
  select period, split_part(period, '..', 1) as starts, coalesce(nullif(split_part(period, '..', 2), ''), period) as ends
  from (select $text as period from params as p) as given
) as parted
