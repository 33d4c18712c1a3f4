/*
title: Airports per daylight saving rule
question: How many airports follow each daylight saving rule?
definition: Airports with no value are left out. U, OpenFlights' own code for an unknown rule, is a value.
needs: [airports]
uses: [dst]
parameters: { top: { type: top, default: all } }
columns:
  dst: OpenFlights' code for the rule
  airports: Number of airports
  dst_rule: The rule in words
chart: { type: bars, label: dst_rule, value: airports }
*/
with {{ params }},
{{ ranked_airport_counts(dst) }}
select
  dst, airports,
  case dst
    when 'E' then 'Europe' when 'A' then 'US and Canada' when 'S' then 'South America' when 'O' then 'Australia'
    when 'Z' then 'New Zealand' when 'N' then 'None' when 'U' then 'Unknown' else dst
  end as dst_rule
{{ top_ranked }}
order by ranking
