import { CREDITS, code, coordinates, date, flag, text, whole } from './common.js';
import type { Dataset } from './dataset.js';
import { BTS_FORM } from './publishers.js';

/** Codes with several versions or airports, and none of the columns that say which is current. Athena runs it too. */
export const UNDATED_CODES = `
  select airport_code from bts_airport_versions group by airport_code
  having count(end_date) = 0 and (
    count(*) > 1 and count(coalesce(cast(is_latest as integer), airport_seq_id, year(start_date))) = 0
    or count(distinct airport_id) > 1 and count(is_closed) = 0
      and count(if(is_latest, 1, null)) <> 1)`;

export const masterCoordinate: Dataset = {
  name: 'master-coordinate',
  title: 'Master Coordinate',
  file: 'T_MASTER_CORD.csv from BTS',
  credit: CREDITS.bts,
  publishers: [
    {
      name: 'master-coordinate',
      summary: 'BTS airports and their markets',
      fileName: 'master-coordinate.zip',
      address: {
        btsForm: `${BTS_FORM}?gnoyr_VQ=FLL&QO_fu146_anzr=N8vn6v10+f722146+gnoyr5`,
        year: 'All',
        month: 'All',
      },
    },
  ],
  table: 'bts_airport_versions',
  description:
    'Every version of every airport that BTS knows. Join to `bts_airports`, which has one row each.',
  quality: {
    checks: [
      {
        finding: 'airport codes of which the file cannot say which version is current',
        sql: `select airport_code as example, 1 as n from (${UNDATED_CODES})`,
        advice:
          "Their names and positions come from the Data Expo's or OpenFlights' airports if those are loaded, and may " +
          'otherwise be out of date. Download it again with AIRPORT_IS_LATEST and AIRPORT_IS_CLOSED',
      },
    ],
  },
  revision: 2,
  key: [
    ...[
      'airport_seq_id',
      'airport_id',
      'airport_code',
      'name',
      'city',
      'country',
      'country_code',
      'state_code',
    ],
    ...['market_id', 'market', 'latitude', 'longitude', 'start_date', 'end_date', 'is_closed', 'is_latest'],
  ],
  needs: [['airport_code'], ['airport_id', 'airport_seq_id', 'is_latest'], ['name', 'market']],
  fields: [
    whole('airport_seq_id', 'BTS id of this version.'),
    whole('airport_id', 'BTS id of the airport, which outlasts its codes.', [], {
      compute: 'coalesce(airport_id, airport_seq_id // 100)',
    }),
    code('airport_code', 'Airport code. Codes are reused.', ['airport'], { required: true }),
    text('name', 'Airport name.', ['display airport name']),
    text('city', 'City, with its state or country.', ['display airport city name full']),
    text('country', 'Country.', ['airport country name']),
    code('country_code', 'ISO country code.', ['airport country code iso'], { keepsNA: true }),
    code('state_code', 'State or province.', ['airport state code']),
    whole('market_id', 'BTS id of the city market it serves.', ['city market id']),
    text('market', 'Name of that market.', ['display city market name full']),
    ...coordinates(),
    date('start_date', 'First day of this version.', ['airport start date']),
    date('end_date', 'Last day of this version.', ['airport thru date']),
    flag('is_closed', 'The airport is closed.', ['airport is closed']),
    flag('is_latest', 'This is its current version.', ['airport is latest']),
  ],
};
