import { lines } from '../support/files.js';
import { lakeWith } from '../support/lake.js';
import { flights } from '../support/rows.js';

const MARCH = flights(
  { TAXI_OUT: 10, TAXI_IN: 1, WEATHER_DELAY: 0, ARR_DELAY: 14, TAIL_NUM: 'N01' },
  {
    TAXI_OUT: 15,
    TAXI_IN: 2,
    WEATHER_DELAY: 9,
    ARR_DELAY: 15,
    TAIL_NUM: 'N02',
    DEST: 'CCC',
    OP_UNIQUE_CARRIER: 'YY',
  },
  {
    TAXI_OUT: 99,
    TAXI_IN: 4,
    ARR_DELAY: -5,
    TAIL_NUM: 'N01',
    ORIGIN: 'BBB',
    DEST: 'AAA',
    FL_DATE: '2024-03-02',
  },
  {
    TAXI_OUT: 21,
    TAXI_IN: 7,
    ARR_DELAY: 0,
    TAIL_NUM: 'N09',
    DEST: 'AAA',
    WEATHER_DELAY: 1,
    FL_DATE: '2024-03-09',
  },
  { CANCELLED: 1, DEST: 'CCC', FL_DATE: '2024-03-02' },
);
const APRIL = lines('FL_DATE,ORIGIN,DEST', '2024-04-01,AAA,BBB');

test('an airport: both ends, cancelled flights, days with flights, real weather delays, never its own destination', async () => {
  const lake = await lakeWith({
    MARCH,
    APRIL,
    c: lines('Code,Description', 'ZZ,Zed Air'),
    a: lines('iata,airport,state,lat,long', 'CCC,Sea Field,WI,1,2'),
  });
  expect((await lake.answer('busiest-airports'))[0]).toMatchObject({
    month: '2024-03',
    airport: 'AAA',
    flights: 5,
    flights_per_day: 1.67,
    avg_taxi_in_min: 5.5,
    avg_taxi_out_min: 15.33,
    weather_delays_per_day: 0.67,
    ...{
      carrier_1: 'Zed Air',
      carrier_1_flights: 4,
      carrier_2: 'YY',
      carrier_2_flights: 1,
      carrier_3_code: null,
      carrier_3_flights: null,
    },
    ...{
      dest_1: 'Sea Field',
      dest_1_flights: 2,
      dest_2_code: 'BBB',
      dest_2_flights: 1,
      dest_3_code: null,
      dest_3_flights: null,
    },
  });
  expect((await lake.report('airport-days', { airport: 'aaa' })).rows).toEqual([
    ['2024-03-01', 'AAA', 'AAA', 2, 1],
    ['2024-03-02', 'AAA', 'AAA', 2, 0],
    ['2024-03-09', 'AAA', 'AAA', 1, 1],
  ]);
  await expect(lake.report('airport-days', { airport: 'CCD' })).rejects.toThrow('Did you mean "CCC"');
});

test('what a file does not record is null, never 0', async () => {
  const lake = await lakeWith({ MARCH, APRIL });
  expect((await lake.report('flights-per-month')).rows).toEqual([
    ['2024-03', 5, 1],
    ['2024-04', 1, null],
  ]);
  expect((await lake.answer('busiest-airports', { month: 'all', top: 1 }))[1]).toMatchObject({
    month: '2024-04',
    avg_taxi_in_min: null,
    weather_delays_per_day: null,
    carrier_1_code: null,
    carrier_1_flights: null,
  });
});

test('a month made of two files is null only where the poorer one counts', async () => {
  const lake = await lakeWith({
    MARCH,
    other: flights({ ORIGIN: 'DDD', DEST: 'CCC', OP_UNIQUE_CARRIER: 'YY' }),
  });
  const weather = (await lake.answer('busiest-airports')).map((row) => [
    row.airport_code,
    row.weather_delays_per_day,
  ]);
  expect(Object.fromEntries(weather)).toEqual({ AAA: 0.67, BBB: 0, CCC: null, DDD: null });
  expect((await lake.answer('carrier-punctuality')).map((row) => row.on_time_pct)).toEqual([75, null]);
});

test('on time is under 15 minutes late, out of all scheduled flights', async () => {
  expect(await (await lakeWith({ MARCH })).answer('carrier-punctuality')).toMatchObject([
    { carrier_code: 'ZZ', flights: 4, on_time_pct: 75, cancelled_pct: 25, avg_arrival_delay_min: 3 },
    { carrier_code: 'YY', flights: 1, on_time_pct: 0, cancelled_pct: 0, avg_arrival_delay_min: 15 },
  ]);
});

test('the 15-minute flag serves where the delay was not downloaded', async () => {
  const lake = await lakeWith({ f: flights({ ARR_DEL15: '1.00' }, { ARR_DEL15: '0.00' }) });
  expect(await lake.answer('carrier-punctuality')).toMatchObject([
    { on_time_pct: 50, avg_arrival_delay_min: null },
  ]);
});

test('a model listed twice by the FAA does not double its flights', async () => {
  const lake = await lakeWith({
    MARCH,
    p: lines('tailnum,manufacturer,model', 'N01,WREN,W-1', 'N02,WREN,W-1', 'N09'),
    m: lines('CODE,MFR,MODEL,NO-SEATS', '1,WREN,W-1,050', '2,WREN,W-1,055', '3,OTHER,W-1,002'),
  });
  expect(await lake.report('fleet')).toMatchObject({
    rows: [['2024-03', 'WREN', 'W-1', 2, 3, 55]],
    notes: [expect.stringMatching(/^2 flights are left out/)],
  });
  expect(await lake.answer('fleet', { airport: 'CCC' })).toMatchObject([{ aircraft: 1, flights: 1 }]);
});

test("fleet takes the FAA's registry where plane-data.csv has no model, unless the aircraft was built later", async () => {
  const lake = await lakeWith({
    'f.csv': flights(
      ...['N1', 'N2', 'N2', 'N3', 'N4', 'N5'].map((TAIL_NUM, i) => ({ TAIL_NUM, OP_CARRIER_FL_NUM: i })),
    ),
    'MASTER.txt': lines(
      'N-NUMBER,MFR MDL CODE,YEAR MFR,CERT ISSUE DATE',
      '1,0000001,1999,20000101',
      '2,0000001,,20000101',
      '3,0000001,1999,20250101',
      '4,0000001,2025,20250101',
    ),
    'ACFTREF.txt': lines('CODE,MFR,MODEL,NO-SEATS', '0000001,WREN,W-1,50'),
  });
  expect(await lake.answer('fleet')).toMatchObject([
    { manufacturer: 'WREN', model: 'W-1', aircraft: 3, flights: 4, seats: 50 },
  ]);
  expect((await lake.report('fleet', {})).notes).toEqual(
    expect.arrayContaining([
      expect.stringMatching(/^2 flights are left out/),
      expect.stringMatching(/^1 flights .* later year/),
    ]),
  );
  await lake.add({ 'p.csv': lines('tailnum,manufacturer,model', 'N1,PETREL,P-7', 'N2') });
  expect((await lake.answer('fleet')).map(({ model, flights }) => [model, flights])).toEqual([
    ['W-1', 3],
    ['P-7', 1],
  ]);
});
