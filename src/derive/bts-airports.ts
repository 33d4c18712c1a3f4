import { tableOf } from '../datasets/dataset.js';
import { expoAirports } from '../datasets/expo-airports.js';
import { masterCoordinate, UNDATED_CODES } from '../datasets/master-coordinate.js';
import { openFlightsAirports } from '../datasets/openflights-airports.js';
import { columnsOf } from '../schema/table.js';
import { type DerivedTable, LON_LAT, lonLatSql } from './derived-table.js';

const OTHER_AIRPORTS = `
  select airport_code, name, latitude, longitude, 1 as preference from expo_airports
  qualify count(*) over (partition by airport_code) = 1
  union all
  select iata, name, latitude, longitude, 2 from airports where is_airport
  qualify count(*) over (partition by iata) = 1`;

export const BTS_AIRPORTS: DerivedTable = {
  name: 'bts_airports',
  description: 'The latest version of each airport in Master Coordinate: one row for each id.',
  columns: columnsOf({
    airport_id: ['integer', 'BTS id of the airport.'],
    airport_code: ['varchar', 'Its code, which a closed airport may share.'],
    holds_code: ['boolean', 'True on one row for each code: the open airport. Join by code with this.'],
    name: ['varchar', 'Airport name.'],
    city: ['varchar', 'City, with its state or country.'],
    country_code: ['varchar', 'ISO country code.'],
    market_id: ['integer', 'BTS id of its city market.'],
    market: ['varchar', 'Name of that market, as this row gives it.'],
    latitude: ['double', 'Degrees north.'],
    longitude: ['double', 'Degrees east.'],
    lon_lat: LON_LAT,
    is_closed: ['boolean', 'The airport is closed.'],
    start_date: ['date', 'First day of this version.'],
  }),
  from: [tableOf(masterCoordinate)],
  helpedBy: [tableOf(expoAirports), tableOf(openFlightsAirports)],
  // Where the file cannot say what is current, the version nearest to another look-up's airport is, under that name.
  query: `
    with witnesses as (
      select * from (${OTHER_AIRPORTS}) where airport_code in (${UNDATED_CODES})
      qualify row_number() over (partition by airport_code order by preference) = 1
    ),
    versions as (
      select v.*, w.name as known_name, w.latitude as known_latitude, w.longitude as known_longitude,
        abs(v.latitude - w.latitude) + abs(v.longitude - w.longitude) as offset_degrees,
        count(*) over (partition by v.airport_id, v.name) as namesakes
      from bts_airport_versions as v left join witnesses as w using (airport_code)
    ),
    latest as (
      select * from versions
      qualify row_number() over (
        partition by coalesce(cast(airport_id as varchar), airport_code)
        order by is_latest desc, airport_seq_id desc, start_date desc, end_date desc nulls first, is_closed,
          offset_degrees, namesakes desc, name, market, airport_code, latitude, longitude
      ) = 1
    ),
    held as (
      select *, row_number() over (
        partition by airport_code
        order by is_latest desc, is_closed, end_date is not null, offset_degrees, start_date desc, airport_id desc
      ) = 1 as holds_code
      from latest
    ),
    witnessed as (
      select * replace (${['name', 'latitude', 'longitude']
        .map((name) => `coalesce(if(holds_code, known_${name}, null), ${name}) as ${name}`)
        .join(', ')})
      from held
    )
    select *, ${lonLatSql()} as lon_lat from witnessed order by airport_id`,
};

export const MARKETS: DerivedTable = {
  name: 'markets',
  description: 'BTS city markets: the airports that serve one city. One row for each id.',
  columns: columnsOf({
    market_id: ['integer', 'BTS id of the market.'],
    name: ['varchar', 'Its latest name.'],
    airports: ['integer', 'Airports in it, closed ones included.'],
    lon_lat: ['varchar', 'The median position of its airports, in the form WKT takes.'],
  }),
  from: [BTS_AIRPORTS],
  query: `
    select market_id, first(market order by start_date desc, market) as name, count(*) as airports,
      ${lonLatSql('quantile_disc(longitude, 0.5)', 'quantile_disc(latitude, 0.5)')} as lon_lat
    from bts_airports where market_id is not null group by market_id order by market_id`,
};
