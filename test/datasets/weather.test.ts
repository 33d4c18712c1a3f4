import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import writeWorkbook from 'write-excel-file/node';
import { Workbench } from '../../src/engines/workbench.js';
import { parsePartition, periodLabel } from '../../src/schema/period.js';
import { literal } from '../../src/shared/sql.js';
import { lines, newFolder } from '../support/files.js';
import { lakeWith, refusalOf, sharedLakeWith, type TestLake } from '../support/lake.js';

const HEADER = 'station,valid,tmpf,sknt,gust,p01i,vsby,wxcodes';
const NYC_HEADER = 'origin,year,month,day,hour,temp,wind_speed,wind_gust,precip,visib,time_hour';
const HOUR = `strftime(hour_utc, '%Y-%m-%d %H')`;

function hours(lake: TestLake, airport: string, columns: string) {
  const sql = `select ${HOUR}, ${columns} from weather where airport_code = '${airport}' order by hour_utc`;
  return lake.sql(sql).then(({ rows }) => rows);
}

function times(lake: TestLake, station: string) {
  return lake.column(
    `select strftime(observed_utc, '%Y-%m-%d %H:%M') from weather_reports where station = '${station}' order by 1`,
  );
}

const twoDigits = (number: number) => String(number).padStart(2, '0');

describe('the hours of a station', () => {
  let lake: TestLake;
  const fiveMinuteRows = (station: string, metar = '') =>
    Array.from(
      { length: 12 },
      (_, n) => `${station},2013-06-02 09:${twoDigits(n * 5)},M,40,M,0.50,0.25,M${metar}`,
    );
  const allDay = (day: string, minutes: number[], station: string) =>
    Array.from({ length: 24 }, (_, hour) =>
      minutes.map((minute) => `${station},${day} ${twoDigits(hour)}:${minute},${hour},5,M,0.01,10,M`),
    ).flat();

  beforeAll(async () => {
    lake = await sharedLakeWith({
      'reports.csv': lines(
        HEADER,
        'LGA,2013-06-01 13:51,70,10,M,T,10,M',
        'LGA,2013-06-01 13:58,68,20,30,0.05,2,+RA',
        'LGA,2013-06-01 14:20,66,12,M,0.25,4,RA BR',
        'LGA,2013-06-01 14:51,M,8,M,0.30,6,RA',
        'LGA,2013-06-01 15:51,32,900,M,0.02,3,M',
        'LGA,2013-06-01 16:51,33,M,M,0.02,3,M',
        'LGA,2013-06-01 17:51,33,26,M,0.0001,3,M',
        'LGA,2013-06-01 18:51,33,5,27,M,3,M',
        'LGA,2013-06-01 19:51,33,5,M,heavy,3,M',
        'LGA,2013-06-01 25:51,33,5,M,0,3,M',
        ...['KJFK', 'PHNL', 'NYL', 'EGLL'].map((station) => `${station},2013-06-01 12:00,70,5,M,0,10,M`),
        ...fiveMinuteRows('BOS'),
        'BOS,2013-06-02 09:54,60,5,M,0.01,10,M',
        ...allDay('2013-06-03', [15, 35, 55], 'PUW'),
        ...allDay('2013-06-03', [51], 'MSN'),
        ...allDay('2013-06-04', [56], 'MSN'),
      ),
      'with-metar.csv': lines(
        `${HEADER},metar`,
        ...fiveMinuteRows('ATL', ',KATL AUTO RMK MADISHF').slice(0, 2),
        'ATL,2013-06-02 09:52,60,5,M,0.01,10,M,KATL 020952Z',
      ),
      'metric.txt': lines(
        'station\tvalid\t tmpc \t sped \tgust_mph\t p01m',
        'ORD\t2013-06-01 00:51\t-5.00\t11.5\tnull\t2.54',
      ),
    });
  });

  test('an hour ends with its routine report, and takes the worst of the reports before', async () => {
    const columns =
      'temperature_f, wind_mph, gust_mph, precipitation_in, visibility_mi, weather_codes, condition';
    expect(await hours(lake, 'LGA', columns)).toEqual([
      ['2013-06-01 13', 70, 11.51, null, 0, 10, null, 'fair'],
      ['2013-06-01 14', 66, 23.02, 34.52, 0.3, 2, '+RA BR RA', 'low visibility'],
      ['2013-06-01 15', 32, null, null, 0.02, 3, null, 'freezing precipitation'],
      ['2013-06-01 16', 33, null, null, 0.02, 3, null, 'precipitation'],
      ['2013-06-01 17', 33, 29.92, null, 0, 3, null, 'fair'],
      ['2013-06-01 18', 33, 5.75, 31.07, null, 3, null, 'strong wind'],
    ]);
  });

  test('a row that cannot be read is rejected with its reason', async () => {
    expect((await lake.rejects()).map(({ line, reason }) => [line, reason])).toEqual([
      [10, 'the precipitation is neither a number nor T for a trace'],
      [11, 'valid "2013-06-01 25:51" is not a date and time such as 2013-06-01 14:51'],
    ]);
  });

  test.each(['ATL', 'BOS'])('five-minute rows are left out, with or without a METAR: %s', async (airport) => {
    expect(await hours(lake, airport, 'precipitation_in, visibility_mi')).toEqual([
      ['2013-06-02 09', 0.01, 10],
    ]);
  });

  test.each([
    ['PUW', 24],
    ['MSN', 48],
  ])('three reports an hour, or a new routine minute, shift no hour: %s', async (airport, count) => {
    const rows = await hours(lake, airport, 'temperature_f');
    expect(rows).toHaveLength(count);
    expect(rows.filter(([hour, temperature]) => Number(String(hour).slice(-2)) !== temperature)).toEqual([]);
  });

  test('metric columns are converted', async () => {
    expect(await hours(lake, 'ORD', 'temperature_f, wind_mph, gust_mph, precipitation_in')).toEqual([
      ['2013-06-01 00', 23, 11.5, null, 0.1],
    ]);
  });

  test('stations get their airports, also from a look-up that is loaded later', async () => {
    const codes = () =>
      lake.column(
        'select airport_code from weather where hour(hour_utc) = 12 and day(hour_utc) = 1 order by 1',
      );
    expect(await codes()).toEqual(['EGLL', 'HNL', 'JFK', 'YUM']);
    await lake.add({
      'airports.dat': lines(
        '1,"Heathrow","London","United Kingdom","LHR","EGLL",51.47,-0.46,83,0,"E","Europe/London"',
      ),
    });
    expect(await codes()).toEqual(['HNL', 'JFK', 'LHR', 'YUM']);
  });
});

test('downloads that overlap or meet at the end of a year give each hour once', async () => {
  const report = (time: string, inches: number) => `LGA,${time},40,5,M,${inches},10,M`;
  const december = [
    report('2012-12-31 22:51', 0.1),
    report('2012-12-31 23:51', 0.2),
    report('2012-12-31 23:57', 0.05),
  ];
  const lake = await lakeWith({ 'december.csv': lines(HEADER, ...december) });
  const rain = async () =>
    (await hours(lake, 'LGA', 'precipitation_in, year, month')).map((row) => row.join(' '));
  const before = ['2012-12-31 22 0.1 2012 12', '2012-12-31 23 0.2 2012 12'];
  expect(await rain()).toEqual([...before, '2013-01-01 00 0.05 2013 1']);

  const { refused } = await lake.add({
    'revised.csv': lines(
      HEADER,
      report('2012-12-31 22:51', 0.15),
      december[1],
      report('2013-01-01 00:51', 0.3),
    ),
    'nyc.csv': lines(
      NYC_HEADER,
      'LGA,2012,12,31,19,40,5,NA,9,10,2013-01-01T00:00:00Z',
      'LGA,2012,12,31,20,40,5,NA,0.4,10,2013-01-01T01:00:00Z',
    ),
  });
  expect(refused).toEqual([]);
  expect(await rain()).toEqual([
    '2012-12-31 22 0.15 2012 12',
    before[1],
    '2013-01-01 00 0.3 2013 1',
    '2013-01-01 01 0.4 2013 1',
  ]);
  expect(await lake.sources()).toMatchObject([
    { read: 3, stored: 1, superseded: 2 },
    { read: 3, stored: 3, superseded: 0 },
    { read: 2, stored: 2, superseded: 0 },
  ]);

  const builtFrom = async () =>
    Object.entries((await lake.manifest()).tables.weather).map(([partition, { inputs }]) => [
      periodLabel(parsePartition(partition)),
      inputs,
    ]);
  const earlier = await builtFrom();
  await lake.add({ 'june.csv': lines(HEADER, report('2013-06-01 00:51', 0)) });
  expect(await builtFrom()).toEqual(expect.arrayContaining(earlier));
});

describe('time zones', () => {
  const plain = (...rows: string[]) => lines('station,valid,tmpf', ...rows.map((row) => `${row},50`));
  const notesOf = async (lake: TestLake, name: string) =>
    (await lake.manifest()).sources.find((source) => source.name === name).notes.join();

  test('what a file shows of its zone is used, and an assumption is told', async () => {
    const lake = await lakeWith({
      'stated.csv': `#DEBUG: Time Zone     -> America/Chicago\n${plain('ORD,2013-11-02 12:51', 'ORD,2013-11-03 12:51')}`,
      'offsets.csv': plain(
        'BOS,2013-11-02T12:54:00Z',
        'BOS,2013-11-02 12:54:00-04:00',
        'BOS,2013-11-02 23:54+0530',
      ),
      'metar.csv': lines(
        'station,valid,tmpf,metar',
        'ATL,2013-10-31 22:52,50,KATL 010252Z 10SM',
        'ATL,2013-11-03 01:52,50,KATL 030552Z 10SM',
        'ATL,2013-11-03 01:52,50,KATL 030652Z 10SM',
      ),
      'excel.csv': plain(
        'DEN,11/13/2013 0:53',
        'DEN,11/13/2013 12:53 AM',
        'DEN,11/13/2013 1:53 PM',
        'DEN,41591.6201389',
      ),
      'in-words.csv': plain('SEA,13 Nov 2013 00:53', 'SEA,13-Nov-13 9:53', 'SEA,"Nov 13, 2013 1:53 PM"'),
      'lost-z.csv': lines(NYC_HEADER, 'EWR,2013,11,5,1,40,5,NA,0,10,2013-11-05 06:00:00'),
      'from-r.csv': lines(
        NYC_HEADER,
        'JFK,2013,11,5,0,40,5,NA,0,10,2013-11-05',
        'JFK,2013,11,5,1,40,5,NA,0,10,2013-11-05 01:00:00',
      ),
    });
    expect(await times(lake, 'ORD')).toEqual(['2013-11-02 17:51', '2013-11-03 18:51']);
    expect(await times(lake, 'BOS')).toEqual(['2013-11-02 12:54', '2013-11-02 16:54', '2013-11-02 18:24']);
    expect(await times(lake, 'ATL')).toEqual(['2013-11-01 02:52', '2013-11-03 05:52', '2013-11-03 06:52']);
    expect(await times(lake, 'DEN')).toEqual([
      '2013-11-13 00:53',
      '2013-11-13 00:53',
      '2013-11-13 13:53',
      '2013-11-13 14:53',
    ]);
    expect(await times(lake, 'SEA')).toEqual(['2013-11-13 00:53', '2013-11-13 09:53', '2013-11-13 13:53']);
    expect(await times(lake, 'EWR')).toEqual(['2013-11-05 06:00']);
    expect(await times(lake, 'JFK')).toEqual(['2013-11-05 05:00', '2013-11-05 06:00']);
    for (const name of ['stated.csv', 'offsets.csv', 'metar.csv'])
      expect(await notesOf(lake, name)).not.toContain('zone');
    expect(await notesOf(lake, 'excel.csv')).toMatch(/in 4 rows, .* taken as UTC.*--time-zone/);
    expect(await notesOf(lake, 'from-r.csv')).toMatch(/in 2 rows, .* New York/);
  });

  test('Parquet and Excel keep the time of day, and Parquet its zone', async () => {
    const folder = newFolder();
    await Workbench.use(folder, (bench) =>
      bench.run(`copy (select 'JFK' as origin, timestamptz '2013-01-03 05:00:00+00' as time_hour, 40 as "temp")
        to ${literal(join(folder, 'nyc.parquet'))}`),
    );
    const sheet = [
      [{ value: 'station' }, { value: 'valid' }, { value: 'tmpf' }],
      [{ value: 'MSN' }, { value: new Date('2013-01-03T14:53Z'), format: 'm/d/yy h:mm' }, { value: 40 }],
    ];
    const lake = await lakeWith({
      'nyc.parquet': readFileSync(join(folder, 'nyc.parquet')),
      'saved.xlsx': await writeWorkbook(sheet).toBuffer(),
    });
    expect(await times(lake, 'JFK')).toEqual(['2013-01-03 05:00']);
    expect(await times(lake, 'MSN')).toEqual(['2013-01-03 14:53']);
  });

  test('--time-zone reads a loaded file again, and its old times go', async () => {
    const files = { 'local.csv': plain('MSN,2013-06-30 22:53') };
    const lake = await lakeWith(files);
    await lake.add(files, { timeZone: 'america/chicago' });
    expect(await hours(lake, 'MSN', 'month')).toEqual([['2013-07-01 03', 7]]);
    expect(await notesOf(lake, 'local.csv')).toBe('');
    await expect(lake.add(files, { timeZone: 'Chicago' })).rejects.toThrow('"Chicago" is not known');
  });

  test('a zone that is stated but unknown is asked for', async () => {
    const text = lines('station,valid (local timezone),tmpf', 'DSM,2005-06-01 00:54,50');
    expect(await refusalOf('old.csv', text)).toMatch(/zone "local".*--time-zone/);
  });
});

test('flights with weather joined on stay flights', async () => {
  const lake = await lakeWith({
    'joined.csv': lines(
      'date,origin,dest,time_hour,temp,dewp,humid,wind_dir,wind_speed,wind_gust,precip,visib',
      '2013-01-01,EWR,IAH,2013-01-01T10:00:00Z,39,28,64,260,12,NA,0,10',
    ),
  });
  expect((await lake.manifest()).sources).toMatchObject([{ dataset: 'on-time' }]);
});
