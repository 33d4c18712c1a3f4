"""convert CSV OUT | convert-bts CSV OUT | busiest PARQUET YEAR MONTH"""

import json
import sys

import polars as pl
from expo import COLUMNS, TEXT_COLUMNS


def commonest(rows: pl.LazyFrame, column: str, count: int) -> pl.LazyFrame:
    counted = rows.group_by("airport", column).agg(pl.col("n").sum()).sort("n", column, descending=[True, False])
    return counted.group_by("airport").agg(pl.col(column).head(count))


def busiest(path: str, year: int, month: int) -> pl.LazyFrame:
    flights = pl.scan_parquet(path).filter(Year=year, Month=month)
    pairs = flights.group_by("Origin", "Dest", "UniqueCarrier").agg(
        n=pl.len(),
        weather=(pl.col("WeatherDelay") > 0).sum(),
        tin=pl.col("TaxiIn").sum(),
        nin=pl.col("TaxiIn").count(),
        tout=pl.col("TaxiOut").sum(),
        nout=pl.col("TaxiOut").count(),
    )
    leaving = pairs.drop("tin", "nin").rename({"Origin": "airport"})
    ends = pl.concat([leaving, pairs.drop("tout", "nout", "Origin").rename({"Dest": "airport"})], how="diagonal")
    return (
        ends.group_by("airport")
        .agg(pl.col("n", "weather", "tin", "nin", "tout", "nout").sum())
        .join(commonest(ends, "UniqueCarrier", 3), on="airport")
        .join(commonest(leaving, "Dest", 5), on="airport", how="left")
        .join(flights.select(days=pl.col("DayofMonth").n_unique()), how="cross")
        .sort("n", "airport", descending=[True, False])
        .head(25)
        .select("airport", "n", pl.col("tin") / pl.col("nin"), pl.col("tout") / pl.col("nout"), pl.col("weather") / pl.col("days"), "UniqueCarrier", "Dest")
    )


if sys.argv[1] == "convert":
    schema = {name: pl.String if name in TEXT_COLUMNS else pl.Int32 for name in COLUMNS}
    pl.scan_csv(sys.argv[2], schema=schema, null_values="NA").sink_parquet(sys.argv[3])
elif sys.argv[1] == "convert-bts":
    # A column that the first rows leave empty is read as text, which holds whatever follows.
    pl.scan_csv(sys.argv[2]).sink_parquet(sys.argv[3])
else:
    print(json.dumps({"rows": busiest(sys.argv[2], int(sys.argv[3]), int(sys.argv[4])).collect().rows()}))
