import { tableOf } from '../datasets/dataset.js';
import { masterCoordinate } from '../datasets/master-coordinate.js';
import { columnsOf } from '../schema/table.js';
import { type DerivedTable, LON_LAT, lonLatSql } from './derived-table.js';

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
  query: `
    with latest as (
      select * from bts_airport_versions
      qualify row_number() over (
        partition by coalesce(cast(airport_id as varchar), airport_code)
        order by is_latest desc, airport_seq_id desc, start_date desc, is_closed, name, market
      ) = 1
    )
    select *, ${lonLatSql()} as lon_lat,
      row_number() over (
        partition by airport_code order by is_latest desc, is_closed, start_date desc, airport_id desc
      ) = 1 as holds_code
    from latest order by airport_id`,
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
