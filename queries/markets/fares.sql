/*
title: Fares
question: What do people pay on my route, from my airport or with my carrier?
definition: >-
  From a 10 % sample of domestic tickets, so the figures are estimates, and they are not DOT's. A fare is what one
  passenger paid for one direction, with taxes and without bag fees. Bulk fares and those under the floor are left
  out, and every mean is weighted by passengers. The carrier is the ticketing one; a journey on which it changes
  counts in every total but under no carrier.
needs: [fares]
uses: [nonstop_mi, coupons]
parameters:
  by: { type: by, choices: [route, carrier, origin, dest, quarter, year, all] }
  min-fare: { type: count, default: 50, description: 'Leaves out fares under this many dollars, such as award tickets.' }
columns:
  passengers: The sample's passengers times ten
  avg_fare_usd: Average fare for one direction
  cents_per_mile: Fares over non-stop miles
  direct_pct: Passengers with one coupon, in per cent
  avg_nonstop_mi: Average statute miles between origin and destination
chart:
  type: scatter
  label: key
  value: avg_fare_usd
  against: avg_nonstop_mi
  weight: passengers
  top: 300
  caption: Fare against distance on the busiest routes ($)
  more:
    - { type: trend, label: key, value: avg_fare_usd, with: { by: quarter, period: all }, caption: 'Average fare, quarter by quarter ($)' }
    - { type: bars, label: name, value: cents_per_mile, with: { by: carrier }, caption: 'Cents a mile, by carrier' }
*/
with {{ params }},
{{ selected(fare_totals, fares, {{ filters }}, quarter, 3) }},
-- The totals tell fares apart up to 50 dollars. Only a higher floor reads the tickets themselves.
months_of_tickets as (
  select m.* from months as m cross join params as p where p.min_fare > 50
),
paid as (
  select t.period, t.year, t.carrier_code, t.origin, t.dest, t.passengers, t.paid_cents, t.passenger_miles, t.direct_passengers
  from selected as t cross join params as p
  where coalesce(p.min_fare, 0) <= 50 and t.band_usd >= coalesce(p.min_fare, 0)
  union all
  select
    m.period, t.year, t.carrier_code, t.origin, t.dest, t.passengers, t.passengers * cast(round(100 * t.fare_usd) as bigint),
    t.passengers * cast(t.nonstop_mi as bigint), t.passengers * cast(t.coupons = 1 as integer)
  from fares as t
  join months_of_tickets as m on m.year = t.year and m.quarter = t.quarter
  cross join asked as a
  cross join params as p
  where {{ may_be_in(quarter, 3) }}
    and p.min_fare > 50 and t.fare_usd >= p.min_fare and not coalesce(t.is_bulk, false)
    and {{ filters }}
),
grouped as (
  select
    {{ key }} as key,
    10 * sum(passengers) as passengers,
    round(sum(paid_cents) / 100e0 / sum(passengers), 2) as avg_fare_usd,
    round(1e0 * sum(paid_cents) / nullif({{ total(passenger_miles) }}, 0), 2) as cents_per_mile,
    round(100e0 * {{ total(direct_passengers) }} / sum(passengers), 2) as direct_pct,
    round(1e0 * {{ total(passenger_miles) }} / sum(passengers), 2) as avg_nonstop_mi
  from paid as t cross join params as p
  -- 99 stands for several carriers, and two hyphens for the ground.
  where t.passengers > 0 and (p."by" <> 'carrier' or t.carrier_code not in ('99', '--'))
  group by 1
),
{{ ranked_groups(passengers, listed_name) }}
select key, name, passengers, avg_fare_usd, cents_per_mile, direct_pct, avg_nonstop_mi
from ranked
order by ranking
