import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { filesUnder, lines } from '../support/files.js';
import { lakeWith, refusalOf } from '../support/lake.js';
import { airports, flights, segments } from '../support/rows.js';

const HEADER = 'Year,Month,DayofMonth,Origin,Dest,DepTime,Cancelled,TaxiIn,TaxiOut';
const GOOD = '2024,2,1,AAA,BBB,900,0,5,NA';

test.each([
  ['2024,2,1,AAA,BBB,900,0,five,NA', 'TaxiIn "five" is not a number'],
  ['2024,2,1,AAA,BBB,900,0,5.5,NA', 'TaxiIn "5.5" is not a whole number'],
  ['2024,2,1,AAA,BBB,900,0,1_0,NA', 'TaxiIn "1_0" is not a number'],
  ['2024,2,1,AAA,BBB,900,0,0x10,NA', 'TaxiIn "0x10" is not a number'],
  ['2024,2,1,AAA,BBB,900,0,0b11,NA', 'TaxiIn "0b11" is not a number'],
  ['2024,2,1,AAA,BBB,900,0,15e-1,NA', 'TaxiIn "15e-1" is not a whole number'],
  ['2024,2,1,AAA,BBB,900,0,1e ,NA', 'TaxiIn "1e" is not a number'],
  ['2024,2,1,AAA,BBB,900,0,inf,NA', 'TaxiIn "inf" is not a number'],
  ['2024,2,1,AAA,BBB,900,0,99999999999,NA', 'TaxiIn "99999999999" is too large'],
  ['2024,2,1,AAA,BBB,9999,0,5,NA', 'DepTime "9999" is not between 0 and 2,959'],
  ['2024,2,1,AAA,BBB,900,2,5,NA', 'Cancelled "2" is neither yes nor no'],
  ['2024,13,1,AAA,BBB,900,0,5,NA', 'Month "13" is not between 1 and 12'],
  ['2024,2,30,AAA,BBB,900,0,5,NA', 'the month has no such day'],
  ['2024,2,,AAA,BBB,900,0,5,NA', 'flight_date is missing'],
  ['2024,2,1,,BBB,900,0,5,NA', 'Origin is missing'],
  ['2024,2,1,Atlanta,BBB,900,0,5,NA', 'Origin "Atlanta" is not an airport code or BTS airport id'],
  ['2024,2,1,AAA,BBB,900,0,5', 'it has 8 fields where the other rows have 9'],
  ['2024,2,1,AAA,BBB,900,0,,5,NA', 'it has 10 fields where the other rows have 9'],
  ['2024,2,1,"AAA,BBB,900,0,5,NA', 'a quotation mark is opened and never closed'],
  ['Total,,,,,,,15,', 'it is a row of totals'],
])('%s is rejected, and the rows around it are stored', async (text, reason) => {
  const lake = await lakeWith({ 'f.csv': lines(HEADER, GOOD, '', text, GOOD, GOOD) });
  expect(await lake.rejects()).toEqual([{ file: 'f.csv', line: 4, reason, text }]);
  expect(await lake.sources()).toMatchObject([{ read: 4, stored: 3, rejected: 1 }]);
});

test('rejected rows are a file of JSON lines, and line numbers count the lines inside quotes', async () => {
  const lake = await lakeWith({ 'a.dat': airports({ name: 'Two\nlines' }, { lat: 91 }) });
  const [name] = filesUnder(join(lake.location, 'rejected'));
  expect(JSON.parse(readFileSync(join(lake.location, 'rejected', name), 'utf8'))).toMatchObject({
    line: 3,
    reason: 'latitude "91" is not between -90 and 90',
  });
});

test('a date that disagrees with the columns beside it', async () => {
  const lake = await lakeWith({ 'f.csv': flights({ MONTH: 3 }, { MONTH: 4 }) });
  expect(await lake.rejects()).toMatchObject([{ line: 3, reason: expect.stringContaining('disagrees') }]);
});

test('a boundary that is not a closed polygon', async () => {
  const lake = await lakeWith({
    'b.tsv': lines('A\tPOLYGON((0 0,1 0,1 1,0 0))', 'B\tPOLYGON((0 0,1 0,1 1,0 1))', 'C\tPOLYGON((0 0'),
  });
  expect((await lake.rejects()).map(({ reason }) => reason)).toEqual([
    expect.stringContaining('ring'),
    expect.stringContaining('WKT'),
  ]);
});

test('a look-up drops exact duplicates and rejects a second meaning for a key; traffic keeps equal rows', async () => {
  const lake = await lakeWith({
    'a.dat': airports({ id: 1, iata: 'AAA' }, { id: 1, iata: 'AAA' }, { id: 1, iata: 'BBB' }),
    's.csv': segments({}, {}),
  });
  expect(await lake.sources()).toMatchObject([
    { read: 3, stored: 1, duplicates: 1, rejected: 1 },
    { read: 2, stored: 2, duplicates: 0 },
  ]);
  expect(await lake.rejects()).toMatchObject([
    { line: 3, reason: 'line 1 has the same airport_id and other values' },
  ]);
});

test('a header repeated by joining files is not a row', async () => {
  const lake = await lakeWith({ 'f.csv': lines(HEADER, GOOD, HEADER, GOOD) });
  expect(await lake.sources()).toMatchObject([{ read: 2, stored: 2 }]);
});

describe('a file with many unreadable rows', () => {
  const withBad = (bad, good) => lines(HEADER, ...Array(good).fill(GOOD), ...Array(bad).fill('oops'));

  test.each([
    [10, 5],
    [11, 209],
  ])('%i bad rows beside %i good ones load', async (bad, good) => {
    expect(await (await lakeWith({ f: withBad(bad, good) })).sources()).toMatchObject([
      { stored: good, rejected: bad },
    ]);
  });

  test('is refused above ten rows and 5 %, unless the limit is raised', async () => {
    expect(await refusalOf('f', withBad(11, 208))).toMatch(
      /^11 of its 219 rows .* 5 % \(line 210: .*--max-rejected/,
    );
    expect(
      await (await lakeWith({ f: withBad(11, 208) }, { maxRejectedPercent: 6 })).sources(),
    ).toMatchObject([{ stored: 208 }]);
  });

  test('is refused if no row is left', async () => {
    expect(await refusalOf('f', withBad(2, 0))).toMatch(/^2 of its 2 rows cannot be read/);
  });
});
