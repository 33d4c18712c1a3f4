/*
gives: The columns `<cause>_flights` and `<cause>_min` for a group of rows of `delay_cause_totals`.
takes: [flights, minutes]
*/
round(round({{ total($flights) }}, 6), 2) as $flights,
{{ total($minutes) }} as $minutes
