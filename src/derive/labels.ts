import { carrierNames } from '../datasets/carrier-names.js';
import { tableOf } from '../datasets/dataset.js';
import { expoAirports } from '../datasets/expo-airports.js';
import { openFlightsAirlines } from '../datasets/openflights-airlines.js';
import { openFlightsAirports } from '../datasets/openflights-airports.js';
import { CARRIERS } from '../datasets/t100-segment.js';
import { columnsOf } from '../schema/table.js';
import { BTS_AIRPORTS } from './bts-airports.js';
import { type DerivedTable, LON_LAT, lonLatSql } from './derived-table.js';

export const AIRPORT_LABELS: DerivedTable = {
  name: 'airport_labels',
  description:
    'One name and position for each airport code: from Master Coordinate, else the Data Expo, else OpenFlights.',
  columns: columnsOf({
    airport_code: ['varchar', 'Airport code.'],
    name: ['varchar', 'Airport name.'],
    lon_lat: LON_LAT,
  }),
  from: [BTS_AIRPORTS, tableOf(expoAirports), tableOf(openFlightsAirports)],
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
    )
    group by airport_code order by airport_code`,
};

export const CARRIER_LABELS: DerivedTable = {
  name: 'carrier_labels',
  description: 'One row for each BTS carrier code that some look-up names.',
  columns: columnsOf({
    carrier_code: ['varchar', 'BTS unique carrier code.'],
    latest_name: ['varchar', 'Its latest name in T-100, else as `listed_name`. Market reports use it.'],
    listed_name: [
      'varchar',
      'Its name in `carrier_names`, else T-100, else that of the one active US airline with the code in OpenFlights. ' +
        'Flight reports use it, because a code may have passed to another airline since.',
    ],
  }),
  from: [CARRIERS, tableOf(carrierNames), tableOf(openFlightsAirlines)],
  query: `
    select carrier_code, arg_min(name, latest) as latest_name, arg_min(name, listed) as listed_name
    from (
      select carrier_code, name, 1 as latest, 2 as listed from carriers
      union all
      select carrier_code, name, 2, 1 from carrier_names
      union all
      select iata, name, 3, 3 from airlines where active and country = 'United States' and iata is not null
      qualify count(*) over (partition by iata) = 1
    )
    where name is not null group by carrier_code order by carrier_code`,
};
