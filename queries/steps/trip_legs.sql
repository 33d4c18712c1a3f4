/*
gives: >-
  After `months`, a select of flights as legs of trips: `carrier`, `origin`, `dest`, the scheduled minutes since 1970
  `leaves` and `arrives`, and the two delays, which are null unless it was flown. It has those that meet one condition
  and not another; a condition that is null, as for a place that was not given, lets all through.
takes: [wanted, unwanted]
*/
select
  coalesce(t.marketing_carrier_code, t.carrier_code) as carrier, t.origin, t.dest,
  cast(to_unixtime(t.scheduled_departure_utc) / 60 as integer) as leaves,
  cast(to_unixtime(t.scheduled_arrival_utc) / 60 as integer) as arrives,
  if(t.arrival_delay_min is null, null, t.departure_delay_min) as departure_delay,
  if(t.departure_delay_min is null, null, t.arrival_delay_min) as arrival_delay
{{ flights_asked(t.scheduled_arrival_utc is not null and coalesce($wanted, true) and not coalesce($unwanted, false)) }}
