/*
gives: The step `placed`, with the rows of `traffic` between an `origin_code` and a `dest_code`, which are markets where known.
*/
placed as (
  select
    coalesce(cast(coalesce(a.market_id, a_by_code.market_id, t.origin_market_id) as varchar), t.origin) as origin_code,
    coalesce(cast(coalesce(b.market_id, b_by_code.market_id, t.dest_market_id) as varchar), t.dest) as dest_code,
    t.carrier_code, t.passengers, t.passenger_miles
  from traffic as t
  left join bts_airports as a on a.airport_id = t.origin_airport_id
  left join bts_airports as b on b.airport_id = t.dest_airport_id
  left join bts_airports as a_by_code on a_by_code.airport_code = t.origin and a_by_code.holds_code
  left join bts_airports as b_by_code on b_by_code.airport_code = t.dest and b_by_code.holds_code
  where t.passengers > 0
)
