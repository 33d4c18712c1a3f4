/*
gives: >-
  After `months`, the step `named_carriers`, with the `name` that each `carrier_code` had in the period's last `year`,
  or else its `label`: `listed_name` for flights, `latest_name` for traffic. With `year` it has each of the years.
takes: [label, year = max(year)]
*/
named_carriers as (
  select y.year, l.carrier_code, coalesce(h.name, l.$label) as name
  from carrier_labels as l
  cross join (select distinct $year as year from months) as y
  -- T-100 gives a plain code only to its latest holder; on-time files keep the code of their day.
  left join carrier_periods as h
    on h.carrier_code = l.carrier_code and y.year between h.from_year and h.to_year
    and (h.is_latest_holder or '$label' = 'listed_name')
)
