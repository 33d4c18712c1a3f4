import { lines } from '../support/files.js';
import { lakeWith } from '../support/lake.js';
import { flights } from '../support/rows.js';

test("a flight has its origin's weather in the UTC hour of its scheduled departure, even in the next month", async () => {
  const leaving = (CRS_DEP_TIME: string, DEP_DELAY: number | '', more = {}) => ({
    FL_DATE: '2013-12-31',
    OP_CARRIER_FL_NUM: CRS_DEP_TIME,
    ORIGIN: 'HNL',
    CRS_DEP_TIME,
    DEP_DELAY,
    ...more,
  });
  const lake = await lakeWith({
    'airports.csv': lines(
      'faa,name,lat,lon,alt,tz,dst,tzone',
      'HNL,Honolulu Intl,21.3,-157.9,13,-10,N,Pacific/Honolulu',
      'OGG,Kahului,20.9,-156.4,54,-10,N,Pacific/Honolulu',
      'XXX,Nowhere,20,-150,0,-10,N,Pacific/Atlantis',
    ),
    'weather.csv': lines(
      'station,valid,tmpf,sknt,gust,p01i,vsby',
      'PHNL,2013-12-31T23:53Z,80,5,M,0,10',
      'PHNL,2014-01-01T00:53Z,80,5,M,0.2,10',
    ),
    'flights.csv': flights(
      leaving('1300', -5),
      leaving('1359', 14),
      leaving('1400', 15),
      leaving('1410', 1, { OP_UNIQUE_CARRIER: 'YY' }),
      leaving('1420', 200, { CANCELLED: 1 }),
      leaving('1459', '', { CANCELLED: 1 }),
      leaving('1500', 30),
      leaving('1401', 0, { ORIGIN: 'OGG' }),
      leaving('1402', 0, { ORIGIN: 'XXX' }),
    ),
  });
  const { rows, notes } = await lake.report('weather-impact', { period: '2013-12' });
  expect(rows).toEqual([
    ['precipitation', 4, 50, 50, 8],
    ['no report', 3, 0, 33.33, 10],
    ['fair', 2, 0, 0, 4.5],
  ]);
  expect(notes.join('\n')).toMatch(/time in UTC is not known.*XXX.*: 1\..*no weather.*OGG.*: 1\./s);
  expect((await lake.report('weather-impact', { from: 'HNL', carrier: 'YY' })).rows).toEqual([
    ['precipitation', 1, 0, 0, 1],
  ]);
});
