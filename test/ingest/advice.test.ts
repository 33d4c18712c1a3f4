import { join } from 'node:path';
import { OFFERS } from '../../src/datasets/index.js';
import { OTHER_PRODUCTS } from '../../src/datasets/other-products.js';
import { shellWord } from '../../src/ingest/load-command.js';
import { airlake } from '../support/cli.js';
import { file, lines, newFolder } from '../support/files.js';
import { lakeWith, refusalOf, TestLake } from '../support/lake.js';
import { flights } from '../support/rows.js';

const NO_YEAR = lines('MONTH,DAY,ORIGIN,DEST', '3,1,AAA,BBB', '3,2,BBB,AAA');
const years = (lake: TestLake) => lake.column('select year from flights order by year');

describe('a refusal names what is missing and how to load the file', () => {
  test.each([
    ['FL_DATE,ORG_AIRPORT,DEST', '2024-03-01,AAA,BBB', 'origin', '--column origin=ORG_AIRPORT'],
    ['FL_DATE,ORIGIN,DEST_CITY,Destino', '2024-03-01,AAA,Bton,BBB', 'dest', '--column dest=Destino'],
    ['FL_DATE,FL_NUM,From,To', '2024-03-01,1,AAA,BBB', 'origin', '--column origin=From --column dest=To'],
    [
      'Departure Date,ORIGIN,DEST,DEP_DELAY',
      '2024-03-01,AAA,BBB,4',
      'flight_date',
      '--column "flight_date=Departure Date"',
    ],
    ['year.y,year.x,month,day,origin,dest', '1999,2024,3,1,AAA,BBB', 'year', '--column year=year.x'],
    ['MONTH,DAY,ORIGIN,DEST', '3,1,AAA,BBB', 'year', '--value year=YYYY'],
    ['YEAR,ORIGIN,DEST,SEATS,PAX', '2024,AAA,BBB,9,5', 'passengers', '--column passengers=PAX'],
  ])('%s', async (header, row, field, flags) => {
    const cause = await refusalOf('x.csv', lines(header, row));
    expect(cause).toContain(`it lacks ${field}`);
    expect(cause.split('x.csv ')[1]).toBe(flags);
  });

  test.each([
    ['a city for an airport', 'FL_DATE,ORIGIN,DEST_CITY_NAME,DEST_WAC', '2024-03-01,AAA,Bton,906'],
    ['a market for an airport', 'FL_DATE,ORIGIN,DEST_CITY_MARKET_ID', '2024-03-01,AAA,30397'],
    ['a weekday for the day', 'YEAR,MONTH,DAY_OF_WEEK,ORIGIN,DEST,DEP_DELAY', '2024,3,5,AAA,BBB,1'],
    ['seats for passengers', 'YEAR,MONTH,ORIGIN,DEST,SEATS', '2024,3,AAA,BBB,9'],
    ['a year for T-100 Market', 'MONTH,ORIGIN,DEST,PASSENGERS', '3,AAA,BBB,9'],
    ['a dataset for a list of codes', 'Code,Description', '1,January'],
  ])('but never %s', async (_, header, row) => {
    expect(await refusalOf('x.csv', lines(header, row))).not.toMatch(/--(column [a-z"]|value|dataset)/);
  });

  test('the command works as it is printed', async () => {
    const folder = join(newFolder(), 'lake');
    const path = file('x.csv', lines('MONTH,DAY,ORG,DEST', '3,1,AAA,BBB'));
    const refused = await airlake(['ingest', path, '--value', 'year=2015', '--lake', folder]);
    const [, command] = /this loads it: airlake (.*)/.exec(refused.err);
    expect([refused.status, (await airlake(command.split(' '))).status]).toEqual([1, 0]);
    expect(await new TestLake(folder).rows('select flight_date, origin from flights')).toEqual([
      { flight_date: '2015-03-01', origin: 'AAA' },
    ]);
  });

  test.each([
    ['a b.csv', '"a b.csv"'],
    ["origin=$(it's)", `'origin=$(it'\\''s)'`],
  ])('%s stays one word in a shell', (text, word) => expect(shellWord(text)).toBe(word));
});

describe('--column and --value', () => {
  test('a named column wins over the one that airlake would take, and is kept with the source', async () => {
    const columns = { origin: 'dest', dest: 'Åbflug' };
    const lake = await lakeWith(
      { 'x.csv': lines('FL_DATE,ORIGIN,DEST,ÅBFLUG', '2024-03-01,AAA,BBB,CCC') },
      { columns },
    );
    expect(await lake.rows('select origin, dest from flights')).toEqual([{ origin: 'BBB', dest: 'CCC' }]);
    expect((await lake.manifest()).sources[0].options).toEqual({ columns });
  });

  test('a header that the file does not have is refused', async () => {
    expect(
      await refusalOf('x.csv', flights({ LATE_BY: 5 }), { columns: { arrival_delay_min: 'LATE_BI' } }),
    ).toMatch(/no column "LATE_BI".*Did you mean "LATE_BY"/);
  });

  test("a file's own column stands, with a note", async () => {
    const lake = await lakeWith({ 'x.csv': flights({}) }, { values: { carrier_code: 'YY' } });
    expect(await lake.column('select carrier_code from flights')).toEqual(['ZZ']);
    expect((await lake.manifest()).sources[0]).toMatchObject({
      options: {},
      notes: [expect.stringContaining('--value carrier_code was not used')],
    });
  });

  test.each([
    [{ values: { yaer: '2015' } }, /field "yaer".*Did you mean "year"/],
    [{ values: { year: 'YYYY' } }, /a number from 1970 to 2100/],
    [{ columns: { passengers: 'PAX' }, dataset: 'on-time' }, /on-time has no field "passengers"/],
    [{ values: { year: 2015 } }, /takes a field and a text/],
  ])('%j is a mistake whatever the file', async (options, message) => {
    await expect(new TestLake().add({ 'x.csv': NO_YEAR }, options)).rejects.toThrow(message);
  });

  test('another value corrects the same file, and makes other rows of a copy', async () => {
    const lake = new TestLake();
    const path = file('x.csv', NO_YEAR);
    await lake.ingest([path], { values: { year: '2051' } });
    await lake.ingest([path], { values: { year: '2015' } });
    expect(await years(lake)).toEqual([2015, 2015]);
    await lake.add({ 'y.csv': NO_YEAR }, { values: { year: '2051' } });
    expect(await years(lake)).toEqual([2015, 2015, 2051, 2051]);
    expect((await lake.add({ 'z.csv': NO_YEAR }, { values: { year: '2015' } })).skipped).toMatchObject([
      { sameAs: { name: 'x.csv' } },
    ]);
    expect((await lake.ingest([path])).skipped).toHaveLength(1);
  });

  test('a value completes a file that was loaded without it', async () => {
    const lake = await lakeWith({ 'x.csv': lines('FL_DATE,ORIGIN,DEST', '2024-03-01,AAA,BBB') });
    const [{ id }] = (await lake.manifest()).sources;
    await lake.add(
      { 'x.csv': lines('FL_DATE,ORIGIN,DEST', '2024-03-01,AAA,BBB') },
      { values: { carrier_code: 'zz' } },
    );
    expect(await lake.column('select carrier_code from flights')).toEqual(['ZZ']);
    expect((await lake.manifest()).sources).toMatchObject([{ id }]);
  });
});

describe('a known product is refused under its own name', () => {
  test.each([
    [/DB1B Ticket.*download db1b/, 'YEAR,ORIGIN,PASSENGERS,ITIN_FARE', '2024,AAA,1,99'],
    [/DB1B Coupon.*download db1b/, 'ItinID,MktID,SeqNum,Year,Origin,Dest,Passengers', '1,1,1,2024,AAA,BBB,1'],
    [/DB1C/, 'RpYear,RpMonth,Origin,Dest,Passengers,MktAmount', '2025,7,AAA,BBB,1,99'],
    [
      /Airline Delay Causes.*download on-time/,
      'year,carrier,carrier_name,arr_flights,carrier_ct',
      '2024,ZZ,Zed Air,9,1',
    ],
    [/Carrier Decode.*download carriers/, 'CARRIER,CARRIER_NAME,START_DATE_SOURCE', 'ZZ,Zed Air,1/1/1960'],
    [/L_AIRLINE_ID.*download carriers/, 'Code,Description', '19999,Zed Air Inc.: ZZ'],
    [/L_CITY_MARKET_ID.*download master-coordinate/, 'Code,Description', '39999,"Aton, KS"'],
    [/DEREG.txt/, 'N-NUMBER,MFR-MDL-CODE,NAME,CANCEL-DATE', '1A,1234567,A PERSON,20200101'],
  ])('%s', async (name, header, row) => {
    const cause = await refusalOf('x.csv', lines(header, row));
    expect(cause).toMatch(name);
    expect(cause).not.toMatch(/ --\w/);
  });

  test.each([
    ['t100-segment', lines('YEAR,ORIGIN,DEST,PASSENGERS,ITIN_FARE', '2024,AAA,BBB,1,99')],
    ['carrier-names', lines('Code,Description', '19999,Zed Air Inc.: ZZ')],
  ])('even as --dataset %s', async (dataset, text) => {
    expect(await refusalOf('x.csv', text, { dataset })).toContain('which airlake does not read');
  });

  test('every download that is named exists', () => {
    const named = OTHER_PRODUCTS.flatMap(({ instead }) => instead.download ?? []);
    expect(OFFERS.map(({ publisher }) => publisher.name)).toEqual(expect.arrayContaining(named));
  });
});
