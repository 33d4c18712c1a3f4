"""Each carrier's punctuality over all the flights in a lake's Parquet files, with nothing but DuckDB."""
import json
import sys

import duckdb

rows = duckdb.sql(f"""
    select carrier_code, count(*) as flights,
        100 * count_if(arrival_delay_min < 15 and not cancelled) / count(*), 100 * count_if(cancelled) / count(*),
        100 * count_if(diverted) / count(*), avg(departure_delay_min) filter (not cancelled),
        avg(arrival_delay_min) filter (not cancelled)
    from read_parquet('{sys.argv[1]}/curated/flights/**/*.parquet')
    group by carrier_code order by flights desc, carrier_code limit 25
""").fetchall()
print(json.dumps(rows))
