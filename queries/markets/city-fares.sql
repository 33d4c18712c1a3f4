/*
title: Fares between cities
question: What does it cost to fly between the biggest pairs of cities, and how has that changed?
definition: >-
  DOT's own figures for each quarter's 1,000 largest city pairs in the contiguous states: both directions together,
  and the average one-way fare. The change is against the same quarter a year earlier, and is empty if the pair was
  not listed then. By quarter, the pairs selected are taken together, weighted by passengers; which pairs are listed
  changes from quarter to quarter, so no change is given.
needs: [city_fares]
uses: [nonstop_mi, top_carrier_code, top_carrier_fraction]
parameters:
  quarter: quarter
  city: { type: fare-city, description: Only pairs with this city. }
  other-city: { type: fare-city, description: Only pairs with this city too. }
  by: { type: choice, choices: [pair, quarter], description: What each row stands for. }
  top: { type: top, description: How many pairs of each quarter. }
columns:
  city_1: One city
  city_2: The other
  passengers_per_day: Passengers a day, both directions
  avg_fare_usd: Average one-way fare
  fare_change_pct: The fare against a year earlier, in per cent
  top_carrier_code: The carrier with the most passengers
  top_carrier_share: Its share in per cent
  nonstop_mi: Statute miles between the cities
  quarter: The quarter, as 2025-Q2
  wkt: A line between the cities
chart:
  type: scatter
  label: city_1
  to: city_2
  bothWays: true
  value: avg_fare_usd
  against: nonstop_mi
  weight: passengers_per_day
  top: 300
  caption: Fare against distance between the busiest pairs ($)
  more:
    - { type: trend, label: quarter, value: avg_fare_usd, with: { by: quarter, quarter: all }, caption: 'Average fare of the pairs listed, quarter by quarter ($)' }
    - { type: lines, label: city_1, to: city_2, bothWays: true, value: passengers_per_day, colour: avg_fare_usd, top: 150, caption: The busiest pairs and their fares }
*/
with {{ params }},
{{ loaded(city_fares, 3) }},
asked as (
  {{ month_range(coalesce(p.quarter, 'latest')) }}
),
quarters as (
  select l.period, l.year, l.quarter
  from (select loaded.*, max(first_month) over () as latest_month from loaded) as l cross join asked as a
  where case a.period
    when 'all' then true
    when 'latest' then l.first_month = l.latest_month
    else l.first_month >= a.first_month and l.last_month <= a.last_month
  end
),
-- Each quarter beside the same a year earlier. A row that one file has twice is still one pair.
sides as (
  select distinct
    q.period, t.year = q.year as is_now, t.market_id_1, t.market_id_2, t.city_1, t.city_2, t.nonstop_mi, t.passengers_per_day,
    cast(round(100 * t.avg_fare_usd) as bigint) as fare_cents, t.top_carrier_code, t.top_carrier_fraction
  from city_fares as t
  join quarters as q on q.quarter = t.quarter and t.year in (q.year, q.year - 1)
),
-- A city keeps its id when DOT renames it.
cities as (
  select
    c.name, c.market_id, c.lon_lat,
    bool_or(p.city is null or strpos(c.name_key, lower(p.city)) = 1)
      over (partition by coalesce(cast(c.market_id as varchar), c.name)) as is_city,
    bool_or(p.other_city is null or strpos(c.name_key, lower(p.other_city)) = 1)
      over (partition by coalesce(cast(c.market_id as varchar), c.name)) as is_other_city
  from fare_cities as c cross join params as p
),
identified as (
  select
    s.*,
    coalesce(cast(coalesce(s.market_id_1, a.market_id) as varchar), s.city_1) as code_1, a.lon_lat as lon_lat_1,
    coalesce(cast(coalesce(s.market_id_2, b.market_id) as varchar), s.city_2) as code_2, b.lon_lat as lon_lat_2
  from sides as s
  join cities as a on a.name = s.city_1
  join cities as b on b.name = s.city_2
  where (a.is_city and b.is_other_city) or (b.is_city and a.is_other_city)
),
compared as (
  select
    identified.*,
    max(if(is_now, null, fare_cents)) over (partition by period, least(code_1, code_2), greatest(code_1, code_2)) as cents_before
  from identified
),
pairs as (
  select t.*, p."by" = 'pair' as is_listed
  from compared as t cross join params as p
  where t.is_now
),
ranked as (
  select
    t.city_1, t.city_2, t.passengers_per_day, t.fare_cents / 100e0 as avg_fare_usd,
    round(100e0 * (t.fare_cents - t.cents_before) / nullif(t.cents_before, 0), 2) as fare_change_pct,
    t.top_carrier_code, round(100 * t.top_carrier_fraction, 2) as top_carrier_share, t.nonstop_mi, t.period as quarter,
    'LINESTRING (' || coalesce(a.lon_lat, t.lon_lat_1) || ', ' || coalesce(b.lon_lat, t.lon_lat_2) || ')' as wkt,
    row_number() over (partition by t.period order by t.passengers_per_day desc, t.city_1, t.city_2) as ranking
  from pairs as t
  left join markets as a on cast(a.market_id as varchar) = t.code_1
  left join markets as b on cast(b.market_id as varchar) = t.code_2
  where t.is_listed
  union all
  select
    'All', 'All', sum(hundredths) / 100e0, round(sum(hundredths * fare_cents) / 100e0 / nullif(sum(hundredths), 0), 2),
    null, null, null, null, period, null, 1
  from (select pairs.*, cast(round(100 * passengers_per_day) as bigint) as hundredths from pairs where not is_listed) as t
  group by period
)
select
  city_1, city_2, passengers_per_day, avg_fare_usd, fare_change_pct, top_carrier_code, top_carrier_share, nonstop_mi, quarter, wkt
{{ top_ranked }}
order by quarter, ranking
