/*
gives: The step `ends`, with a row for each airport at which the passengers of `traffic` board or alight.
*/
ends as (
  select
    if(side.boarding, t.origin, t.dest) as code,
    if(side.boarding, t.origin_airport_id, t.dest_airport_id) as airport_id,
    if(side.boarding, t.origin_market_id, t.dest_market_id) as market_id,
    t.passengers
  from traffic as t cross join (values (true), (false)) as side (boarding)
  where t.passengers > 0 and (side.boarding or t.origin <> t.dest)
)
