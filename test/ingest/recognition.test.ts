import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { SAMPLE_FOLDER } from '../../src/store/invented.js';
import { lines } from '../support/files.js';
import { lakeWith, refusalOf, TestLake } from '../support/lake.js';
import { airports, flights, masterCoordinate, segments } from '../support/rows.js';

const AIRPORT = '7,"Tern Field","Tern","Testland","TRN","XTRN",1.5,-2.5,30,5.5,"N"';

test.each([
  ['11 columns', lines(AIRPORT), null],
  ['12 columns', lines(`${AIRPORT},"Asia/Kolkata"`), 'Asia/Kolkata'],
  ['14 columns', lines(`${AIRPORT},"Asia/Kolkata","airport","User"`), 'Asia/Kolkata'],
  [
    'a header',
    lines(
      'Airport ID,Name,City,Country,IATA,ICAO,Latitude,Longitude,Altitude,Timezone,DST,Tz database time zone',
      `${AIRPORT},Asia/Kolkata`,
    ),
    'Asia/Kolkata',
  ],
  [
    'a header with a name of its own',
    lines('id,name,city,country,iata,icao,lat,lon,alt,offset,dst,olson', `${AIRPORT},Asia/Kolkata`),
    'Asia/Kolkata',
  ],
  ["pandas' index and numbered header", lines(',0,1,2,3,4,5,6,7,8,9,10', `0,${AIRPORT}`), null],
  ["R's names", lines('"","V1","V2","V3","V4","V5","V6","V7","V8","V9","V10","V11"', `"1",${AIRPORT}`), null],
])('airports with %s', async (_, text, timezone) => {
  const lake = await lakeWith({ 'anything.txt': text });
  expect(await lake.rows('select * from airports')).toMatchObject([
    {
      airport_id: 7,
      iata: 'TRN',
      latitude: 1.5,
      longitude: -2.5,
      altitude_ft: 30,
      utc_offset_hours: 5.5,
      timezone,
    },
  ]);
  expect(await lake.rejects()).toEqual([]);
});

test.each([
  [
    'the old pre-zipped names',
    'FlightDate,UniqueCarrier,Carrier,FlightNum,Origin,Dest,ArrDelay',
    '2015-10-03,ZZ,YY,12,AAA,BBB,-4.00',
  ],
  [
    'the new pre-zipped names',
    'FlightDate,Reporting_Airline,Flight_Number_Reporting_Airline,Origin,Dest,ArrDelay',
    '2015-10-03,ZZ,12,AAA,BBB,-4',
  ],
  [
    'both marketing and operating carrier',
    'FL_DATE,MKT_UNIQUE_CARRIER,MKT_CARRIER_FL_NUM,OP_UNIQUE_CARRIER,OP_CARRIER_FL_NUM,ORIGIN,DEST,ARR_DELAY',
    '10/3/2015 12:00:00 AM,YY,99,ZZ,12,AAA,BBB,-4',
  ],
  [
    'the marketing carrier alone',
    'YEAR,MONTH,DAY_OF_MONTH,MKT_UNIQUE_CARRIER,MKT_CARRIER_FL_NUM,ORIGIN,DEST,ARR_DELAY',
    '2015,10,3,ZZ,12,AAA,BBB,-4',
  ],
  [
    "Kaggle's 2015",
    'YEAR,MONTH,DAY,AIRLINE,FLIGHT_NUMBER,ORIGIN_AIRPORT,DESTINATION_AIRPORT,ARRIVAL_DELAY',
    '2015,10,3,ZZ,12,AAA,BBB,-4',
  ],
  [
    "Kaggle's, with the airline's name",
    'FL_DATE,AIRLINE,AIRLINE_CODE,FL_NUMBER,ORIGIN,DEST,ARR_DELAY',
    '2015-10-03,Zed Air,ZZ,12.0,AAA,BBB,-4.0',
  ],
  [
    "R's row names and dots",
    'fl.date,op.carrier,fl.num,origin,dest,arr.delay',
    '"1",2015-10-03,"zz",12,"aaa","bbb",-4',
  ],
])('flights with %s', async (_, header, row) => {
  const lake = await lakeWith({ 'f.csv': lines(header, row) });
  expect(await lake.rows('select * from flights')).toMatchObject([
    {
      flight_date: '2015-10-03',
      year: 2015,
      month: 10,
      day_of_month: 3,
      day_of_week: 6,
      carrier_code: 'ZZ',
      flight_number: '12',
      origin: 'AAA',
      dest: 'BBB',
      arrival_delay_min: -4,
    },
  ]);
});

test('all 29 Data Expo fields are kept, with or without the header', async () => {
  const [header] = gunzipSync(readFileSync(join(SAMPLE_FOLDER, 'invented-flights.csv.gz')))
    .toString()
    .split('\n');
  const row = '2008,2,29,5,1001,1002,1003,1004,ZZ,5,N06,9,8,7,10,11,AAA,BBB,12,13,14,0,B,1,15,16,17,18,19';
  for (const text of [lines(header, row), lines(row)]) {
    const { rows } = await (await lakeWith({ 'f.csv': text })).sql(`
      select year, month, day_of_month, day_of_week, departure_hhmm, scheduled_departure_hhmm, arrival_hhmm,
        scheduled_arrival_hhmm, carrier_code, flight_number, tail_number, elapsed_min, scheduled_elapsed_min, air_time_min,
        arrival_delay_min, departure_delay_min, origin, dest, distance_mi, taxi_in_min, taxi_out_min, cancelled::int,
        cancellation_code, diverted::int, carrier_delay_min, weather_delay_min, nas_delay_min, security_delay_min,
        late_aircraft_delay_min, flight_date from flights`);
    expect(rows.map(String)).toEqual([`${row},2008-02-29`]);
  }
});

test('airport ids in place of codes are resolved when Master Coordinate comes, and again when it goes', async () => {
  const lake = await lakeWith({
    'f.csv': flights({ ORIGIN: 90001, DEST: 90002 }),
    's.csv': lines('YEAR,MONTH,ORIGIN_AIRPORT_ID,DEST_AIRPORT_ID,PASSENGERS,SEATS', '2024,1,90001,90002,5,9'),
  });
  const ends = async () =>
    (await lake.sql('select origin, dest from flights union select origin, dest from segments')).rows;
  expect(await ends()).toEqual([['90001', '90002']]);
  await lake.add({
    'm.csv': masterCoordinate({ AIRPORT_ID: 90001, AIRPORT: 'AAA', DISPLAY_AIRPORT_NAME: 'A Field' }),
  });
  expect(await ends()).toEqual([['AAA', '90002']]);
  await lake.remove('m.csv');
  expect(await ends()).toEqual([['90001', '90002']]);
});

test("BTS's Code,Description lists are told apart by their values", async () => {
  const lake = await lakeWith({
    'a.csv': lines('Code,Description', '7,Wren 200', '612,Petrel 7-700'),
    'b.csv': lines('Code,Description', '02Q,Tern Airways', 'ZZ,Zed Air Inc.'),
  });
  expect((await lake.sources()).map(({ table }) => table)).toEqual(['aircraft_types', 'carrier_names']);
  expect(await lake.column('select aircraft_code from aircraft_types')).toEqual(['007', '612']);
});

test.each([
  ['a list of months', lines('Code,Description', '1,January', '2,February'), /do not look like/],
  ['a list of airports', lines('Code,Description', 'AAA,"Tern, AK: Tern Airport"'), /lists of airports/],
  [
    'T-100 Market',
    lines('PASSENGERS,ORIGIN,DEST,YEAR,MONTH', '5,AAA,BBB,2024,1'),
    /T-100 Market.*airlake download t100/,
  ],
  ['a download with no measures', lines('ORIGIN,DEST,MONTH', 'AAA,BBB,1'), /lacks passengers and year/],
  ['an empty file', '', /it is empty/],
  ['a header alone', lines('FL_DATE,ORIGIN,DEST'), /no rows/],
  ['a web page', '<!DOCTYPE html><html>Try again later</html>', /web page/],
  ['a Git LFS pointer', 'version https://git-lfs.example/spec/v1\n', /git lfs pull/],
  ['a Parquet file', 'PAR1 and so on', /Parquet/],
  ['binary noise', Buffer.from(Array.from({ length: 999 }, (_, i) => (i * 7) % 256)), /binary/],
  ['some other table', lines('sku,price', 'a,1'), /not recognised.*Line 1 starts: sku,price/],
])('%s is refused with the cause', async (_, content, cause) => {
  expect(await refusalOf('x.zip', content)).toMatch(cause);
});

test('--dataset settles what the content leaves open', async () => {
  const lake = await lakeWith(
    { 's.csv': lines('PASSENGERS,ORIGIN,DEST,YEAR,MONTH', '5,AAA,BBB,2024,1') },
    { dataset: 't100-segment' },
  );
  expect(await lake.answer('route-passengers')).toMatchObject([{ passengers: 5, passenger_miles: null }]);
  expect(await refusalOf('a.dat', airports({ iata: 'AAA' }), { dataset: 'routes' })).toMatch(
    /those of OpenFlights routes/,
  );
});

test('a refused file does not stop the others', async () => {
  const { loaded, refused } = await new TestLake().add({
    'a.csv': flights({}),
    'b.txt': 'hello',
    'c.csv': segments({}),
  });
  expect(loaded.map(({ source }) => source.name)).toEqual(['a.csv', 'c.csv']);
  expect(refused.map(({ name }) => name)).toEqual(['b.txt']);
});
