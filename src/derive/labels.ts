import { carrierHistory } from '../datasets/carrier-history.js';
import { carrierNames } from '../datasets/carrier-names.js';
import { tableOf } from '../datasets/dataset.js';
import { expoAirports } from '../datasets/expo-airports.js';
import { nycflightsAirports } from '../datasets/nycflights-airports.js';
import { openFlightsAirlines } from '../datasets/openflights-airlines.js';
import { openFlightsAirports } from '../datasets/openflights-airports.js';
import { CARRIERS } from '../datasets/t100-segment.js';
import { columnsOf } from '../schema/table.js';
import { BTS_AIRPORTS } from './bts-airports.js';
import { type DerivedTable, LON_LAT, lonLatSql } from './derived-table.js';

export const AIRPORT_LABELS: DerivedTable = {
  name: 'airport_labels',
  description:
    'One name and position for each airport code: from Master Coordinate, else the Data Expo, else OpenFlights, else nycflights13.',
  columns: columnsOf({
    airport_code: ['varchar', 'Airport code.'],
    name: ['varchar', 'Airport name.'],
    lon_lat: LON_LAT,
  }),
  from: [BTS_AIRPORTS, tableOf(expoAirports), tableOf(openFlightsAirports), tableOf(nycflightsAirports)],
  query: `
    select airport_code, arg_min(name, preference) as name, arg_min(lon_lat, preference) as lon_lat
    from (
      select airport_code, name, lon_lat, 1 as preference from bts_airports where holds_code
      union all
      select airport_code, name, ${lonLatSql()}, 2 from expo_airports
      qualify count(*) over (partition by airport_code) = 1
      union all
      select iata, name, ${lonLatSql()}, 3 from airports where is_airport and iata is not null
      qualify count(*) over (partition by iata) = 1
      union all
      select airport_code, name, ${lonLatSql()}, 4 from nycflights_airports
      qualify count(*) over (partition by airport_code) = 1
    )
    group by airport_code order by airport_code`,
};

const LATEST_FIRST = 'last_year desc nulls first, first_year desc nulls last, name';

export const CARRIER_LABELS: DerivedTable = {
  name: 'carrier_labels',
  description: 'One row for each BTS carrier code that some look-up names.',
  columns: columnsOf({
    carrier_code: ['varchar', 'BTS unique carrier code.'],
    latest_name: [
      'varchar',
      'Its latest name in T-100, else in `carrier_history`, else as `listed_name`. Market reports use it.',
    ],
    listed_name: [
      'varchar',
      'Its name in `carrier_names`, else its latest in `carrier_history`, else T-100, else that of the one active US airline with the code in OpenFlights. ' +
        'Flight reports use it, because a code may have passed to another airline since.',
    ],
  }),
  from: [CARRIERS, tableOf(carrierNames), tableOf(carrierHistory), tableOf(openFlightsAirlines)],
  query: `
    select carrier_code, arg_min(name, latest) as latest_name, arg_min(name, listed) as listed_name
    from (
      select carrier_code, name, 1 as latest, 3 as listed from carriers
      union all
      select carrier_code, name, 3, 1 from carrier_names
      union all
      select carrier_code, name, 2, 2 from carrier_history
      qualify row_number() over (partition by carrier_code order by ${LATEST_FIRST}) = 1
      union all
      select iata, name, 4, 4 from airlines where active and country = 'United States' and iata is not null
      qualify count(*) over (partition by iata) = 1
    )
    where name is not null group by carrier_code order by carrier_code`,
};

/** Stands for the end of a name that is still in use. */
const NO_END = 9999;

export const CARRIER_PERIODS: DerivedTable = {
  name: 'carrier_periods',
  description:
    'The name of each carrier code through the years, from `carrier_history`. The years of one code never overlap: ' +
    'the year of a change has the new name.',
  columns: columnsOf({
    carrier_code: ['varchar', 'Carrier code.'],
    from_year: ['integer', 'First year.'],
    to_year: ['integer', `Last year; ${NO_END} while the name is in use.`],
    name: ['varchar', 'The name that the code stood for.'],
    is_latest_holder: [
      'boolean',
      'The code has been in use without a break from then to its latest name. ' +
        'T-100 gives a plain code to its latest holder only, so market reports take no other name.',
    ],
  }),
  from: [tableOf(carrierHistory)],
  // A name can change only in a year in which one starts or the year after one ends.
  query: `
    with named as (
      select carrier_code, name, first_year, coalesce(last_year, ${NO_END}) as last_year
      from carrier_history where first_year is not null
    ),
    spans as (
      select carrier_code, year as from_year, lead(year) over (partition by carrier_code order by year) - 1 as to_year
      from (select distinct carrier_code, unnest([first_year, last_year + 1]) as year from named)
    ),
    held as (
      select s.*, n.name
      from spans as s left join named as n
        on n.carrier_code = s.carrier_code and s.from_year between n.first_year and n.last_year
      where s.to_year is not null
      qualify row_number() over (partition by s.carrier_code, s.from_year order by ${LATEST_FIRST}) = 1
    )
    select carrier_code, min(from_year) as from_year, max(to_year) as to_year, name,
      bool_and(later_breaks = 0) as is_latest_holder
    from (
      select *, count(*) filter (name is null) over (partition by carrier_code order by from_year desc) as later_breaks,
        row_number() over (partition by carrier_code order by from_year)
          - row_number() over (partition by carrier_code, name order by from_year) as stretch
      from held
    )
    where name is not null group by carrier_code, name, stretch order by carrier_code, from_year`,
};
