/*
title: Airports per time zone
question: Which time zones have the most airports?
definition: Airports with no zone name are left out.
needs: [airports]
uses: [timezone]
parameters: { top: { type: top, default: all } }
columns:
  timezone: Zone name, such as America/Toronto
  airports: Number of airports
chart: { type: bars, label: timezone, value: airports }
*/
with {{ params }},
{{ ranked_airport_counts(timezone) }}
select timezone, airports
{{ top_ranked }}
order by ranking
