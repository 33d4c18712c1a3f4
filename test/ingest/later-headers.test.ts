import { lines } from '../support/files.js';
import { lakeWith } from '../support/lake.js';
import { segments } from '../support/rows.js';

const MARCH = lines('FL_DATE,ORIGIN,DEST,DEP_DELAY,ARR_DELAY', '2023-03-01,AAA,BBB,5,1');
const FLIGHTS = 'select month, origin, dest, departure_delay_min, arrival_delay_min from flights order by 1';
const march = [3, 'AAA', 'BBB', 5, 1];

test.each([
  ['in another order', 'FL_DATE,DEST,ORIGIN,ARR_DELAY,DEP_DELAY', '2023-04-01,BBB,AAA,60,7'],
  [
    'in other spellings',
    '\ufeff"Dest","Origin","FlightDate","ArrDelay","DepDelay"',
    'BBB,AAA,2023-04-01,60,7',
  ],
  ['with the date in parts', 'Year,Month,DayofMonth,ArrDelay,DepDelay,Dest,Origin', '2023,4,1,60,7,BBB,AAA'],
  ['with a trailing comma', 'FL_DATE,DEST,ORIGIN,ARR_DELAY,DEP_DELAY', '2023-04-01,BBB,AAA,60,7,'],
  ['after row numbers', ',FL_DATE,DEST,ORIGIN,ARR_DELAY,DEP_DELAY', '0,2023-04-01,BBB,AAA,60,7'],
])('a second header %s is read by its own names', async (_, header, row) => {
  const lake = await lakeWith({ 'f.csv': MARCH + lines(header, row) + MARCH });
  expect((await lake.sql(FLIGHTS)).rows).toEqual([march, march, [4, 'AAA', 'BBB', 7, 60]]);
  expect((await lake.manifest()).sources).toMatchObject([
    { rowsRead: 3, rejected: 0, notes: expect.arrayContaining([expect.stringContaining('line 3')]) },
  ]);
});

test('a column that only one part has is missing, and not recorded, in the other', async () => {
  const lake = await lakeWith({
    'f.csv': MARCH + lines('FL_DATE,ORIGIN,DEST,WEATHER_DELAY,TAIL_NUM', '2023-04-01,AAA,BBB,9,N1'),
  });
  const columns =
    'arrival_delay_min, arrival_recorded, weather_delay_min, weather_delay_recorded, tail_number';
  expect((await lake.sql(`select ${columns} from flights order by month`)).rows).toEqual([
    [1, true, null, false, null],
    [null, false, 9, true, 'N1'],
  ]);
});

test('a header on the last line of a file that had no final line end', async () => {
  const lake = await lakeWith({
    'f.csv': `${MARCH}2023-03-02,AAA,BBB,5,1${lines('FL_DATE,DEST,ORIGIN,ARR_DELAY,DEP_DELAY', '2023-04-01,BBB,AAA,60,7')}`,
  });
  expect((await lake.sql(FLIGHTS)).rows).toEqual([march, [4, 'AAA', 'BBB', 7, 60]]);
  expect(await lake.rejects()).toMatchObject([{ line: 3, reason: expect.stringContaining('no line end') }]);
});

test.each([
  ['lacks a column', 'FL_DATE,ORIGIN,OTHER_END,ARR_DELAY,DEP_DELAY'],
  ['is in unknown names', 'Datum,Nach,Von,Ankunft,Abflug'],
])('rows under a header that %s are rejected, until the next header', async (_, header) => {
  const lake = await lakeWith({ 'f.csv': MARCH + lines(header, '2023-04-01,BBB,AAA,60,7') + MARCH });
  expect((await lake.sql(FLIGHTS)).rows).toEqual([march, march]);
  expect(await lake.rejects()).toMatchObject([
    { line: 4, reason: expect.stringMatching(/header on line 3, which lacks .*dest/) },
  ]);
});

test('a line of units is not a header', async () => {
  const [header, row] = segments({}).split('\n');
  const lake = await lakeWith({
    's.csv': lines(header, 'year,month,code,code,code,people,people,miles', row),
  });
  expect(await lake.sources()).toMatchObject([{ stored: 1, rejected: 1 }]);
});

test('a column that the first header set aside stays so, and --column holds', async () => {
  const lake = await lakeWith(
    {
      'f.csv': lines(
        ...['FL_DATE,VON,DEST,Airline', '2023-03-01,AAA,BBB,Zed Air Lines Inc.'],
        ...['Airline,DEST,VON,FL_DATE', 'Zed Air Lines Inc.,BBB,AAA,2023-04-01'],
      ),
    },
    { columns: { origin: 'VON' } },
  );
  expect((await lake.sql('select origin, carrier_code from flights')).rows).toEqual([
    ['AAA', null],
    ['AAA', null],
  ]);
});

test('T-100 Market behind T-100 Segment is not added to it', async () => {
  const market = lines('YEAR,MONTH,UNIQUE_CARRIER,ORIGIN,DEST,PASSENGERS', '2024,1,ZZ,AAA,CCC,7');
  const lake = await lakeWith({ 's.csv': segments({}) + market });
  expect(await lake.column('select passengers from segments')).toEqual([100]);
  expect(await lake.rejects()).toMatchObject([{ line: 4 }]);
});

test('a look-up with a second header', async () => {
  const lake = await lakeWith(
    {
      'c.csv': lines('Code,Description', 'YY,Wye Air', 'Description,Code', 'Zed Airlines,ZZ'),
    },
    { dataset: 'carrier-names' },
  );
  expect((await lake.sql('select carrier_code, name from carrier_names order by 1')).rows).toEqual([
    ['YY', 'Wye Air'],
    ['ZZ', 'Zed Airlines'],
  ]);
});
