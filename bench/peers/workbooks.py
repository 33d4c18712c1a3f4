"""write LAKE ROWS OUT | read WORKBOOK OUT: workbooks with Polars, which uses XlsxWriter and calamine."""

import sys

import polars

if sys.argv[1] == "write":
    lake, rows, out = sys.argv[2:]
    flights = polars.scan_parquet(f"{lake}/curated/flights/**/*.parquet", hive_partitioning=True)
    flights.head(int(rows)).collect().write_excel(out)
else:
    polars.read_excel(sys.argv[2], infer_schema_length=None).write_parquet(sys.argv[3])
