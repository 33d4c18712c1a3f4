"""LAKE: each month's 25 busiest airports, with their carriers and destinations, with nothing but DuckDB."""

import json
import sys

import duckdb

rows = duckdb.sql(f"""
    with pairs as (
      select printf('%d-%02d', year, month::integer) as period, origin, dest, carrier_code, count(*) as n,
        count_if(weather_delay_min > 0) as weather, sum(taxi_in_min) as tin, count(taxi_in_min) as nin,
        sum(taxi_out_min) as tout, count(taxi_out_min) as nout
      from read_parquet('{sys.argv[1]}/curated/flights/**/*.parquet')
      group by year, month, origin, dest, carrier_code
    ),
    ends as (
      select period, origin as airport, carrier_code, n, weather, 0 as tin, 0 as nin, tout, nout from pairs
      union all select period, dest, carrier_code, n, weather, tin, nin, 0, 0 from pairs where origin <> dest
    ),
    carriers as (
      select period, airport, list(carrier_code order by n desc, carrier_code)[:3] as carriers
      from (select period, airport, carrier_code, sum(n) as n from ends group by all) group by all
    ),
    dests as (
      select period, origin as airport, list(dest order by n desc, dest)[:5] as dests
      from (select period, origin, dest, sum(n) as n from pairs where origin <> dest group by all) group by all
    )
    select period, airport, sum(n) as flights, carriers[1], dests[1], sum(tin) / sum(nin), sum(tout) / sum(nout), sum(weather)
    from ends join carriers using (period, airport) left join dests using (period, airport)
    group by period, airport, carriers, dests
    qualify row_number() over (partition by period order by flights desc, airport) <= 25
    order by period, flights desc, airport
""").fetchall()
print(json.dumps(rows))
