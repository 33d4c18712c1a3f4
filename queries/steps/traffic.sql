/*
gives: >-
  The step `traffic`, with the rows of `segments` in the year or period, scope and service asked for that meet a
  condition, and their `passenger_miles`.
takes: ['condition = {{ filters }}']
parameters:
  year: year
  period: { type: other-period, description: 'In place of --year: these months together.' }
*/
{{ loaded_segments }},
{{ months(coalesce(p.period, cast(p.year as varchar), 'latest year')) }},
traffic as (
  {{ segments_in(months, asked, $condition) }}
)
