import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { partsOfLatest } from '../../src/datasets/parts.js';
import { CLUTTER } from '../../src/ingest/input-files.js';
import { file, filesUnder, lines, newFolder, zipOf } from '../support/files.js';
import { lakeWith, TestLake } from '../support/lake.js';
import { flights } from '../support/rows.js';

const PART = lines('DayofMonth,UniqueCarrier,Origin,Dest', '3,ZZ,AAA,BBB');
const MONTHS = { 'Year=2008/Month=1/part-00000.csv': PART, 'Year=2008/Month=2/part-00000.csv': PART };
const dates = (lake: TestLake) => lake.column('select flight_date from flights order by 1');

function folderOf(files: Record<string, string | Buffer>) {
  const folder = newFolder();
  for (const [name, content] of Object.entries(files)) file(name, content, folder);
  return folder;
}

async function lakeOf(files: Record<string, string | Buffer>) {
  const lake = new TestLake();
  expect((await lake.ingest([folderOf(files)])).refused).toEqual([]);
  return lake;
}

describe("Spark's markers and empty parts are no fault", () => {
  const files = {
    _SUCCESS: '',
    _committed_12: '{"added":[]}',
    '._SUCCESS.crc': 'crc\0',
    '_temporary/0/part-00009.csv': flights({ FL_DATE: '2024-03-09' }),
    'part-00000-c000.csv': flights({}),
    'part-00001-c000.csv': lines('FL_DATE,ORIGIN,DEST'),
    'part-00002-c000.csv': '',
    'part-00003-c000.csv.gz': gzipSync(''),
  };

  test.each([
    ['in a folder', async () => [folderOf(files)]],
    ['in an archive', async () => [file('out.zip', await zipOf(files))]],
    [
      'named by a shell',
      async (folder = folderOf(files)) =>
        filesUnder(folder)
          .filter((name) => !name.includes('/'))
          .map((name) => join(folder, name)),
    ],
  ])('%s', async (_, paths) => {
    const lake = new TestLake();
    expect((await lake.ingest(await paths())).refused).toEqual([]);
    expect(await dates(lake)).toEqual(['2024-03-01']);
  });

  test("a user's own file may start with an underscore", () => {
    expect(['_2008.csv', '_SUCCESS', '_metadata', 'x_$folder$'].map((name) => CLUTTER.test(name))).toEqual([
      false,
      true,
      true,
      true,
    ]);
  });

  const delta = { 'Year=2024/part-0.parquet': flights({}), '_delta_log/0.json': '{}' };

  test.each([
    ['as a folder', async () => folderOf(delta)],
    ['in an archive', async () => file('table.zip', await zipOf(delta))],
    ['part by part', async () => join(folderOf(delta), 'Year=2024/part-0.parquet')],
  ])('a Delta table, which keeps deleted rows, is refused %s', async (_, path) => {
    const { refused, loaded } = await new TestLake().ingest([await path()]);
    expect([refused, loaded]).toMatchObject([[{ cause: expect.stringContaining('Delta Lake') }], []]);
  });
});

describe('folders supply the columns that a file lacks', () => {
  test('the same bytes in two months are two flights, however they are named, and load once', async () => {
    const folder = folderOf(MONTHS);
    const lake = new TestLake();
    await lake.ingest([join(folder, 'Year=2008/Month=1/part-00000.csv'), join(folder, 'Year=2008/Month=2')]);
    expect(await dates(lake)).toEqual(['2008-01-03', '2008-02-03']);
    expect((await lake.manifest()).sources.map(({ options }) => options.folders)).toEqual([
      { Year: '2008', Month: '1' },
      { Year: '2008', Month: '2' },
    ]);
    const again = await lake.ingest([
      file('all.zip', await zipOf(MONTHS)),
      folderOf({ 'year=2008/month=02/x.csv': PART }),
    ]);
    expect([again.loaded, again.refused, again.skipped.length]).toEqual([[], [], 3]);
  });

  test('what is kept with a source reads its copy the same', async () => {
    const [, source] = (await (await lakeOf(MONTHS)).manifest()).sources;
    const other = await lakeWith({ 'copy.csv': PART }, source.options);
    expect([await dates(other), (await other.manifest()).sources[0].id]).toEqual([['2008-02-03'], source.id]);
  });

  test('a folder that adds nothing leaves the id as it is', async () => {
    const lake = await lakeOf({ 'month=2024-03/run=7/ORIGIN=CCC/f.csv': flights({}) });
    const plain = await lakeWith({ 'f.csv': flights({}) });
    expect((await lake.manifest()).sources).toMatchObject([
      { id: (await plain.manifest()).sources[0].id, rejected: 0 },
    ]);
  });

  test('values are unescaped, and may be missing', async () => {
    const part = lines('FL_DATE,ORIGIN,DEST', '2024-03-01,AAA,BBB');
    const lake = await lakeOf({
      'OP_CARRIER=PA%20%281%29/part-0.csv': part,
      'OP_CARRIER=__HIVE_DEFAULT_PARTITION__/part-0.csv': part.replace('01', '02'),
    });
    expect(await lake.column('select carrier_code from flights order by flight_date')).toEqual([
      'PA (1)',
      null,
    ]);
  });

  test('parts without a header lack those columns too', async () => {
    const row = '29,5,1001,1002,1003,1004,ZZ,5,N06,7,8,9,10,11,AAA,BBB,12,13,14,0,,0,15,16,17,18,19';
    const lake = await lakeOf({ 'Year=2008/Month=2/part-00000.csv': lines(row) });
    expect(await lake.rows('select flight_date, dest, late_aircraft_delay_min from flights')).toEqual([
      { flight_date: '2008-02-29', dest: 'BBB', late_aircraft_delay_min: 19 },
    ]);
  });

  test('T-100 gets its month', async () => {
    const part = lines('UNIQUE_CARRIER,ORIGIN,DEST,PASSENGERS,SEATS', 'ZZ,AAA,BBB,5,9');
    const lake = await lakeOf({ 'YEAR=2024/MONTH=1/data_0.csv': part, 'YEAR=2024/MONTH=2/data_0.csv': part });
    expect(await lake.column('select month from segments order by 1')).toEqual([1, 2]);
  });
});

test('a look-up in parts is all of them, with the column that its folders hold', async () => {
  const part = (code: string) => lines('iata,airport,lat,long', `${code},${code} Field,40,-100`);
  const lake = await lakeOf({
    'state=KS/part-0.csv': part('AAA'),
    'state=KS/part-1.csv': part('BBB'),
    'state=NE/part-0.csv': part('CCC'),
  });
  expect(await lake.column('select airport_code || state_code from expo_airports order by 1')).toEqual([
    'AAAKS',
    'BBBKS',
    'CCCNE',
  ]);
});

test.each([
  ['parts of one folder', ['old.csv', 'a/part-0.csv', 'a/part-1.csv'], [1, 2]],
  ['a later whole file', ['a/part-0.csv', 'a/part-1.csv', 'a/new.csv'], [2]],
  ['another folder', ['a/part-0.csv', 'a/part-1.csv', 'b/part-0.csv'], [2]],
  ['a part written again', ['a/part.0.csv', 'a/part.1.csv', 'a/part.0.csv'], [1, 2]],
  [
    'another write',
    [`a/part-0-${'a'.repeat(32)}`, `a/part-1-${'a'.repeat(32)}`, `a/part-0-${'b'.repeat(32)}`],
    [2],
  ],
  ['snapshots', ['a/as_of=2024-01/part-0.csv', 'a/as_of=2024-02/part-0.csv'], [1]],
  [
    'folders by a column that is no field',
    ['a/continent=EU/part-0.csv', 'a/continent=AF/part-0.csv'],
    [0, 1],
  ],
])('which sources make up a look-up: %s', (_, names, places) => {
  const sources = names.map((name, place) => ({ name, place, options: {} }));
  expect(partsOfLatest(sources).map(({ place }) => place)).toEqual(places);
});
