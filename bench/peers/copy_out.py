"""LAKE OUT: a lake's flights to one file, in the format of its extension, with DuckDB's own COPY."""

import sys

import duckdb

lake, out = sys.argv[1:]
options = "(array)" if out.endswith(".json") else ""
duckdb.sql(f"copy (from read_parquet('{lake}/curated/flights/**/*.parquet')) to '{out}' {options}")
