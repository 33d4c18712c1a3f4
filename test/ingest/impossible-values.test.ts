import { checkQuality } from '../../src/status/quality.js';
import { lakeWith } from '../support/lake.js';
import { airports, flights, segments } from '../support/rows.js';

const FLOWN = {
  ...{ DEP_TIME: 905, DEP_DELAY: 5, TAXI_OUT: 10, AIR_TIME: 50, TAXI_IN: 4, ACTUAL_ELAPSED_TIME: 64 },
  ...{ CRS_ARR_TIME: 1009, ARR_TIME: 1009, ARR_DELAY: 0, DIVERTED: 0 },
};
const NO_ARRIVAL = { AIR_TIME: 0, TAXI_IN: 0, ACTUAL_ELAPSED_TIME: 0, ARR_TIME: 0, ARR_DELAY: 0 };
const ZEROS = { ...NO_ARRIVAL, DEP_TIME: 0, DEP_DELAY: 0, TAXI_OUT: 0 };
const COLUMNS = `departure_hhmm, departure_delay_min, taxi_out_min,
  air_time_min, taxi_in_min, elapsed_min, arrival_hhmm, arrival_delay_min, arrived_late`;
const _ = null;

const CASES = [
  [{}, [905, 5, 10, 50, 4, 64, 1009, 0, false]],
  [{ ...ZEROS, CANCELLED: 1 }, [_, _, _, _, _, _, _, _, _]],
  [{ ...ZEROS, CANCELLED: '' }, [_, _, _, _, _, _, _, _, _]],
  // It left the gate on time and came back.
  [{ ...NO_ARRIVAL, CANCELLED: 1, DEP_TIME: 900, DEP_DELAY: 0 }, [900, 0, 10, _, _, _, _, _, _]],
  [{ CANCELLED: 1, DEP_TIME: '', DEP_DELAY: '' }, [_, _, _, _, _, _, _, _, _]],
  [{ ...NO_ARRIVAL, DIVERTED: 1 }, [905, 5, 10, _, _, _, _, _, _]],
  [{ ...NO_ARRIVAL, DIVERTED: '' }, [905, 5, 10, _, _, _, _, _, _]],
  [{ CRS_DEP_TIME: 2400, DEP_TIME: 0, DEP_DELAY: 0, CANCELLED: '' }, [0, 0, 10, 50, 4, 64, 1009, 0, false]],
  [{ AIR_TIME: -1390, TAXI_IN: 1444 }, [905, 5, 10, _, _, 64, 1009, 0, false]],
  [{ AIR_TIME: 110, TAXI_OUT: -50 }, [905, 5, _, _, 4, 64, 1009, 0, false]],
  [{ DEP_DELAY: -1435, ARR_DELAY: 9999 }, [905, _, 10, 50, 4, 64, 1009, _, _]],
  [{ DEP_DELAY: -90, ARR_DELAY: 2461, TAXI_IN: 0 }, [905, -90, 10, 50, 0, 64, 1009, 2461, true]],
];

test.each([
  ['as published', ''],
  ['under a title', 'Flights\n'],
])(
  'in a file %s, what cannot be true is missing and counted, and what can be stays',
  async (_name, title) => {
    const rows = CASES.map(([row], index) => ({ ...FLOWN, ...row, OP_CARRIER_FL_NUM: index + 101 }));
    const lake = await lakeWith({ 'f.csv': title + flights(...rows) });
    expect((await lake.sql(`select ${COLUMNS} from flights order by flight_number`)).rows).toEqual(
      CASES.map(([, stored]) => stored),
    );
    expect((await lake.read(checkQuality)).rows.map(([, finding, count]) => [finding, count])).toEqual(
      expect.arrayContaining([
        ['rows corrected: cancelled-flight', 4],
        ['rows corrected: no-arrival', 2],
        ['rows corrected: impossible-value', 3],
      ]),
    );
  },
);

test('departures that were flown took some time', async () => {
  const lake = await lakeWith({
    's.csv': segments({ DEPARTURES_PERFORMED: 0, AIR_TIME: 0 }, { DEPARTURES_PERFORMED: 3, AIR_TIME: 0 }),
  });
  expect(await lake.column('select air_time_min from segments order by departures_performed')).toEqual([
    0,
    null,
  ]);
});

test('the United States under another spelling is still at home', async () => {
  const lake = await lakeWith({
    's.csv': segments(
      ...['US.', 'USA', 'United States', 'CA'].map((DEST_COUNTRY, SEATS) => ({ DEST_COUNTRY, SEATS })),
    ),
  });
  expect(await lake.column('select is_domestic from segments order by seats')).toEqual([
    true,
    true,
    true,
    false,
  ]);
});

describe('Master Coordinate without its versions', () => {
  const master = (more, ...ends) =>
    [
      `AIRPORT_ID,AIRPORT,DISPLAY_AIRPORT_NAME,LATITUDE,LONGITUDE${more}`,
      ...[
        '10001,AAA,Alpha Municipal,10,10',
        '10001,AAA,Alpha International,10.01,10',
        '10002,BBB,Beta New,20,20',
        '10009,BBB,Beta Old,20.2,20',
        '10003,CCC,Gamma Only,30,30',
      ].map((row, index) => row + (ends[index] ?? '')),
    ].join('\n');
  const others = airports(
    { iata: 'AAA', name: 'Alpha Intl', lat: 10.01, lon: 10 },
    { iata: 'BBB', name: 'Beta Intl', lat: 20, lon: 20 },
    { iata: 'CCC', name: 'Gamma Intl', lat: 30, lon: 30 },
  );
  const HOLDERS = `select airport_id, l.name from bts_airports join airport_labels as l using (airport_code)
    where holds_code order by 1`;

  test('says so, and another look-up wins where it is in doubt', async () => {
    const lake = await lakeWith({ 'm.csv': master('') });
    expect((await lake.manifest()).sources[0].notes).toEqual([
      expect.stringMatching(/version is current: 2/),
    ]);
    await lake.add({ 'a.dat': others });
    expect((await lake.sql(HOLDERS)).rows).toEqual([
      [10001, 'Alpha Intl'],
      [10002, 'Beta Intl'],
      [10003, 'Gamma Only'],
    ]);
  });

  test.each([
    [',AIRPORT_IS_LATEST,AIRPORT_IS_CLOSED', ',0,0', ',1,0', ',1,0', ',1,1', ',1,0'],
    [',AIRPORT_THRU_DATE', ',1999-12-31', ',', ',', ',1999-12-31', ','],
  ])('is believed if it has %s', async (more, ...ends) => {
    const lake = await lakeWith({ 'm.csv': master(more, ...ends), 'a.dat': others });
    expect((await lake.manifest()).sources[0].notes).toEqual([]);
    expect((await lake.sql(HOLDERS)).rows).toEqual([
      [10001, 'Alpha International'],
      [10002, 'Beta New'],
      [10003, 'Gamma Only'],
    ]);
  });
});
