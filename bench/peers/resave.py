"""pandas|excel|bts CSV OUT: the Data Expo's flights as other programs write them."""

import sys
import zipfile

import duckdb
import pandas

style, source, target = sys.argv[1:]


def as_bts() -> dict[str, str]:
    """SQL for the text of each column. Those that the Data Expo lacks get values of the right length."""

    def quoted(sql: str) -> str:
        return f"""concat('"', {sql}, '"')"""

    def amount(sql: str) -> str:
        return f"cast({sql} as decimal(9, 2))"

    def clock(name: str) -> str:
        return quoted(f"lpad({name}::varchar, 4, '0')")

    def place(end: str) -> dict[str, str]:
        number = f"(10000 + hash({end}) % 7000)"
        return {
            f"{end}AirportID": number,
            f"{end}AirportSeqID": f"{number} * 100 + 2",
            f"{end}CityMarketID": f"{number} + 20000",
            end: quoted(end),
            f"{end}CityName": quoted(f"{end}, 'ville Town, ', {end}[:2]"),
            f"{end}State": quoted(f"{end}[:2]"),
            f"{end}StateFips": quoted(f"{number} % 50 + 10"),
            f"{end}StateName": quoted(f"{end}[:2], 'sylvania'"),
            f"{end}Wac": f"{number} % 90",
        }

    def delays(end: str, groups: str) -> dict[str, str]:
        hour = f"lpad((CRS{end}Time // 100)::varchar, 2, '0')"
        return {
            f"CRS{end}Time": clock(f"CRS{end}Time"),
            f"{end}Time": clock(f"{end}Time"),
            f"{end}Delay": amount(f"{end}Delay"),
            f"{end}DelayMinutes": amount(f"if({end}Delay < 0, 0, {end}Delay)"),
            f"{end}Del15": amount(f"({end}Delay >= 15)::int"),
            groups: f"{end}Delay // 15",
            f"{end}TimeBlk": quoted(f"{hour}, '00-', {hour}, '59'"),
        }

    columns = {"Year": "Year", "Quarter": "(Month + 2) // 3"}
    columns |= {name: name for name in ["Month", "DayofMonth", "DayOfWeek"]}
    columns |= {
        "FlightDate": "make_date(Year, Month, DayofMonth)",
        "Reporting_Airline": quoted("UniqueCarrier"),
        "DOT_ID_Reporting_Airline": "19000 + hash(UniqueCarrier) % 2000",
        "IATA_CODE_Reporting_Airline": quoted("UniqueCarrier"),
        "Tail_Number": quoted("TailNum"),
        "Flight_Number_Reporting_Airline": quoted("FlightNum"),
    }
    columns |= place("Origin") | place("Dest") | delays("Dep", "DepartureDelayGroups")
    columns |= {"TaxiOut": amount("TaxiOut"), "WheelsOff": clock("DepTime"), "WheelsOn": clock("ArrTime")}
    columns |= {"TaxiIn": amount("TaxiIn")} | delays("Arr", "ArrivalDelayGroups")
    columns |= {"Cancelled": amount("Cancelled"), "CancellationCode": quoted("CancellationCode")}
    columns |= {name: amount(name) for name in ["Diverted", "CRSElapsedTime", "ActualElapsedTime", "AirTime"]}
    columns |= {"Flights": "'1.00'", "Distance": amount("Distance"), "DistanceGroup": "Distance // 250 + 1"}
    columns |= {f"{by}Delay": amount(f"{by}Delay") for by in ["Carrier", "Weather", "NAS", "Security", "LateAircraft"]}
    columns |= {"FirstDepTime": quoted("''"), "TotalAddGTime": "''", "LongestAddGTime": "''", "DivAirportLandings": "0"}
    columns |= {f"Div{name}": "''" for name in ["ReachedDest", "ActualElapsedTime", "ArrDelay", "Distance"]}
    for landing in range(1, 6):
        for name in "Airport AirportID AirportSeqID WheelsOn TotalGTime LongestGTime WheelsOff TailNum".split():
            columns[f"Div{landing}{name}"] = "''" if name.endswith(("ID", "Time")) else quoted("''")
    return columns


if style == "pandas":
    pandas.read_csv(source).to_csv(target)
elif style == "excel":
    # Excel's "CSV UTF-8" where the comma is the decimal mark, of a sheet with a date column.
    duckdb.execute(
        """copy (
            select strftime(make_date(Year, Month, DayofMonth), '%d.%m.%Y') as FlightDate, * exclude (Year, Month, DayofMonth)
            from read_csv($source, nullstr = ['NA', ''])
        ) to $target (format csv, delimiter ';', new_line '\\r\\n')""",
        {"source": source, "target": target},
    )
    with open(target, "rb+") as file:
        text = file.read()
        file.seek(0)
        file.write("\ufeff".encode() + text)
else:
    columns = as_bts()
    lines = duckdb.execute(
        f"""with flights as (from read_csv($source, nullstr = ['NA', '']))
        select concat({", ".join(f"{sql}, ','" for sql in columns.values())})
        from flights where Month = (select min(Month) from flights)""",
        {"source": source},
    ).fetchall()
    header = "".join(f'"{name}",' for name in columns)
    with zipfile.ZipFile(target, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("month.csv", "\n".join([header, *(line for (line,) in lines), ""]))
    print(len(lines))
