/*
gives: >-
  After `loaded`, the steps `asked` (the period as written), `span` (what it comes to in this lake) and `months`
  (the rows of `loaded` that it covers in full).
takes: [text = p.period]
parameters: { period: period }
*/
-- Months are counted from the year 0, so that a year earlier is 12 less.
asked as (
  {{ month_range($text) }}
),
span as (
  select
    case a.period
      when 'all' then min(l.first_month)
      when 'latest' then max(l.last_month) - 11
      when 'latest year' then 12 * max(l.year)
      else a.first_month
    end as first_month,
    if(a.period in ('all', 'latest', 'latest year'), max(l.last_month), a.last_month) as last_month
  from asked as a cross join loaded as l
  group by a.period, a.first_month, a.last_month
),
months as (
  select l.* from loaded as l cross join span as s
  where l.first_month >= s.first_month and l.last_month <= s.last_month
)
