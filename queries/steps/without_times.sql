/*
gives: After `months`, the select of a note that counts the flights that meet a condition and have no UTC times.
takes: [condition, consequence]
*/
select cast(count(*) as varchar) || ' flights, such as from ' || min(t.origin) || ', have no time in UTC, ' || $consequence
  || '. That takes a scheduled departure and the time zone of the origin, from OpenFlights'' airports.dat.'
{{ flights_asked(t.scheduled_departure_utc is null and ($condition)) }}
