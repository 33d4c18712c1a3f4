import { cpSync, existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { allReports } from '../../src/reports/library.js';
import { airlake } from '../support/cli.js';
import { contentsOf, file, filesUnder, lines, newFolder, zipOf } from '../support/files.js';
import { lakeWith, TestLake } from '../support/lake.js';
import { airports, flights, routes, segments } from '../support/rows.js';

function projectWith(names: string[]) {
  const folder = newFolder();
  for (const name of names) file(name, `mine: ${name}`, folder);
  file('data/f.csv', flights({}), folder);
  return { folder, run: (...words) => airlake(words, { cwd: folder }) };
}

test("a lake and its results live among a user's files, and touch none", async () => {
  const { folder, run } = projectWith([
    ...[
      'reports/latest/notes.md',
      'reports/latest/results/q3.csv',
      'reports/tables/t/result.parquet',
      'reports/cache/c.json',
    ],
    ...[
      '.work/airlake-backup/x',
      '.work/todo',
      '.incoming/letter',
      'locks/door.json',
      'pending/0.json',
      'raw/survey.csv',
    ],
    ...['converted/spark/part-0.parquet', 'curated/flights/mine/part-0.parquet', 'rejected/ideas.jsonl'],
    ...['site/about.html', 'site/assets/logo.svg', 'site/results/q3.csv'],
  ]);
  file('locks/table.json', '{"owner":"me","expires":0}', folder);
  const before = contentsOf(folder);
  expect(await run('run', 'data', '--lake', '.', '--out', 'site')).toMatchObject({ status: 0 });
  expect(
    existsSync(join(folder, 'site/notes.md')) || !existsSync(join(folder, 'site/flights-per-month.html')),
  ).toBe(false);
  expect(await run('remove', 'f.csv', '--lake', '.')).toMatchObject({ status: 0 });
  expect(await run('run', '--lake', '.', '--out', 'site')).toMatchObject({ status: 0 });
  expect(existsSync(join(folder, 'site/flights-per-month.html'))).toBe(false);
  expect(contentsOf(folder)).toMatchObject(before);
});

test.each([
  ...['site/index.html', 'site/assets/style.css', 'site/results/flights-per-month.csv', 'site/assets'],
  ...[
    'reports/latest/index.html',
    'reports/publication.json',
    'reports/latest',
    'manifest.json',
    'locks',
    'raw',
  ],
])('a run that would meet %s names it and writes nothing', async (name) => {
  const { folder, run } = projectWith([name]);
  const before = contentsOf(folder);
  const { status, err } = await run('run', 'data', '--lake', '.', '--out', 'site');
  expect([status, err]).toEqual([1, expect.stringContaining(`${name} is`)]);
  expect(contentsOf(folder)).toEqual(before);
});

test('a result that was edited is no longer overwritten, and --out cannot aim at the lake', async () => {
  const { folder, run } = projectWith([]);
  await run('run', 'data');
  const edited = join(folder, 'out/results/flights-per-month.csv');
  writeFileSync(edited, 'with my notes');
  expect((await run('run')).err).toContain('flights-per-month.csv was changed after airlake wrote it');
  expect(readFileSync(edited, 'utf8')).toBe('with my notes');
  rmSync(edited);
  expect(await run('run')).toMatchObject({ status: 0 });
  const kept = filesUnder(folder).find((name) => name.startsWith('lake/raw/'));
  for (const out of [kept, 'lake/manifest.json'])
    expect(await run('sql', 'select 1', '--out', out)).toMatchObject({ status: 2 });
});

test('a folder that holds its own lake and site can be loaded again and again', async () => {
  const { run } = projectWith([]);
  await run('run', '.', '--lake', '.', '--out', '.');
  const { status, err } = await run('ingest', '.', '--lake', '.');
  expect([status, err]).toEqual([
    0,
    expect.stringMatching(/Passed over \.: the .*0 files loaded, 1 already there, 0 refused/s),
  ]);
});

test('a saved answer of any report is passed over under its name, and replaces no look-up', async () => {
  const folder = newFolder();
  const reports = allReports();
  for (const { name, columns } of reports) {
    const names = Object.keys(columns);
    file(`${name}.csv`, lines(names.join(), names.map(() => 'ZZ').join()), folder);
  }
  file('carriers.csv', lines('Code,Description', 'AA,American Airlines', 'WN,Southwest Airlines'), folder);
  const run = (...words) => airlake([...words, '--lake', join(folder, 'lake')]);
  const { status, err } = await run('ingest', folder);
  expect([status, err]).toEqual([0, expect.stringContaining('1 file loaded')]);
  for (const { name } of reports)
    expect(err).toMatch(
      new RegExp(`over ${name}.csv: it is an answer of airlake's report (.* or )?${name}( or .*)?\\.`),
    );
  const { out } = await run('sql', 'select carrier_code from carrier_names order by 1', '--format', 'json');
  expect(JSON.parse(out)).toEqual([{ carrier_code: 'AA' }, { carrier_code: 'WN' }]);
});

test.each(['csv', 'xlsx', 'parquet'])(
  'a query saved as .%s replaces a look-up only when it is named, and then does so in a rebuilt lake too',
  async (format) => {
    const folder = newFolder();
    const lake = await lakeWith({
      'carriers.csv': lines(
        'Code,Description',
        'AA,American Airlines',
        'WN,Southwest Airlines',
        'DL,Delta Air Lines',
      ),
    });
    const run = (...words) => airlake([...words, '--lake', lake.location]);
    const saved = join(folder, `mine.${format}`);
    await run(
      'sql',
      "select carrier_code, name as carrier_name from carrier_names where carrier_code <> 'DL'",
      '--out',
      saved,
    );
    const codes = () => lake.column('select carrier_code from carrier_names order by 1');

    const { status, err } = await run('ingest', folder);
    expect([status, err]).toEqual([
      0,
      expect.stringContaining('the result of a query; name the file itself'),
    ]);
    expect(await codes()).toEqual(['AA', 'DL', 'WN']);

    await lake.ingest([saved]);
    expect(await codes()).toEqual(['AA', 'WN']);
    for (const lost of ['manifest.json', 'curated']) rmSync(join(lake.location, lost), { recursive: true });
    await lake.upgrade();
    expect(await codes()).toEqual(['AA', 'WN']);
  },
);

describe('remove', () => {
  test('suggests the name that was mistyped, wherever the file was', async () => {
    const folder = newFolder();
    file('downloads/of-march/flights.csv', flights({}), folder);
    const lake = new TestLake();
    await lake.ingest([folder]);
    await expect(lake.remove('fligths.csv')).rejects.toThrow('Did you mean "flights.csv"?');
  });

  test('takes a name with folders only for the file that was in them', async () => {
    const folder = newFolder();
    const [loaded, other] = [2020, 2021].map((year) =>
      file(`${year}/T.csv`, flights({ FL_DATE: `${year}-03-01` }), folder),
    );
    for (const given of [loaded, join(loaded, '..')]) {
      const lake = new TestLake();
      await lake.ingest([given]);
      for (const wrong of ['2021/T.csv', other])
        await expect(lake.remove(wrong)).rejects.toThrow('has no source');
      expect(await lake.remove('2020/T.csv')).toHaveLength(1);
    }
  });

  test('deletes a kept file once, so that a backup can bring it back', async () => {
    const lake = await lakeWith({ 'T.csv': flights({}) });
    const [raw, backup] = [join(lake.location, 'raw'), newFolder()];
    cpSync(raw, backup, { recursive: true });
    await lake.remove('T.csv');
    cpSync(backup, raw, { recursive: true });
    await lake.add({ 's.csv': segments({}) });
    expect((await lake.upgrade()).loaded).toMatchObject([{ source: { name: 'T.csv' } }]);
  });

  test('knows a file by its content where the lake has not recorded its path', async () => {
    const lake = await lakeWith({ 'T.csv': flights({}) });
    await expect(lake.remove(file('T.csv', flights({ DEST: 'CCC' })))).rejects.toThrow('has no source');
    expect(await lake.remove(file('T.csv', flights({})))).toHaveLength(1);
  });

  test.each([['before'], ['after']])(
    'of an archive leaves a member that was loaded on its own %s it',
    async (when) => {
      const paths = [
        file('f.csv', flights({})),
        file('all.zip', await zipOf({ 'f.csv': flights({}), 's.csv': segments({}) })),
      ];
      const lake = new TestLake();
      await lake.ingest(when === 'before' ? paths : paths.toReversed());
      expect(await lake.remove('all.zip')).toMatchObject([{ name: 'all.zip:s.csv' }]);
      expect(await lake.sources()).toMatchObject([{ file: 'f.csv', stored: 1 }]);
      rmSync(join(lake.location, 'manifest.json'));
      await lake.upgrade();
      expect(await lake.sources()).toMatchObject([{ table: 'flights', stored: 1 }]);
      await lake.remove('f.csv');
      expect(filesUnder(lake.location)).toEqual(['manifest.json']);
    },
  );
});

describe("airlake's own outputs", () => {
  const codes = Array.from(
    { length: 30 },
    (_, index) => `A${String.fromCharCode(65 + (index % 26), 65 + Math.floor(index / 26))}`,
  );
  const network = {
    'airports.dat': airports(...codes.map((iata) => ({ iata }))),
    'routes.dat': routes(
      codes
        .slice(1)
        .map((code) => `${code}>AAA`)
        .join(' '),
    ),
  };

  test('are passed over with a note, in every format', async () => {
    const lake = await lakeWith(network);
    const data = newFolder();
    const saved = {
      'routes.csv': ['report', 'find-routes', '--from', 'ABA'],
      'routes.txt': ['report', 'find-routes', '--from', 'ABA'],
      'routes.json': ['report', 'find-routes', '--from', 'ABA'],
      'airports.xlsx': ['report', 'airports-in-country', '--country', 'Testland'],
      'airports.geojson': ['report', 'airports-in-country', '--country', 'Testland'],
      'airports.parquet': ['report', 'airports-in-country', '--country', 'Testland'],
      'table.csv': ['sql', 'select * from routes limit 20'],
      'counts.csv': ['sql', 'select origin, count(*) as n from routes group by 1'],
    };
    for (const [name, words] of Object.entries(saved))
      await airlake([...words, '--out', join(data, name), '--lake', lake.location]);
    const outcome = await lake.ingest([data]);
    expect(outcome).toMatchObject({ loaded: [], refused: [] });
    expect(outcome.ignored.map(({ name }) => name)).toEqual(Object.keys(saved).sort());
    expect((await lake.ingest([join(data, 'routes.csv')])).ignored).toMatchObject([
      { reason: expect.stringContaining('find-routes') },
    ]);
    expect(await lake.column('select count(*) from routes')).toEqual([29]);
  });

  test('a look-up shrinks to a fraction only when that is asked for', async () => {
    const lake = await lakeWith(network);
    const firstOf = (count) => lines(...network['routes.dat'].split('\n').slice(0, count));
    const { refused } = await lake.add({ 'most.dat': firstOf(19), 'few.dat': firstOf(10) });
    expect(refused).toMatchObject([
      { name: 'few.dat', cause: expect.stringMatching(/29 rows of routes.*--overlap replace/) },
    ]);
    expect(filesUnder(join(lake.location, 'raw'))).toHaveLength(3);
    await lake.add({ 'two.dat': firstOf(2) }, { overlap: 'replace' });
    expect(await lake.column('select count(*) from routes')).toEqual([2]);
  });
});

test('with a folder an option is for the files that are not loaded; a named file is read again', async () => {
  const folder = newFolder();
  const american = file('us.csv', flights({ FL_DATE: '1/2/2024' }, { FL_DATE: '1/3/2024' }), folder);
  file('eu.csv', 'FL_DATE;ORIGIN;DEST\n01.06.2024;AAA;BBB\n', folder);
  const lake = new TestLake();
  const months = () => lake.column('select month from flights order by 1');
  expect((await lake.ingest([folder])).refused).toMatchObject([{ name: 'eu.csv' }]);
  await lake.ingest([folder], { dateOrder: 'dmy' });
  expect(await months()).toEqual([1, 1, 6]);
  await lake.ingest([american], { dateOrder: 'dmy' });
  expect(await months()).toEqual([2, 3, 6]);
  await lake.ingest([american], { maxRejectedPercent: 50 });
  expect(await months()).toEqual([2, 3, 6]);
});

test('a folder above the lake that is named like a partition changes no value', async () => {
  const lake = new TestLake(join(newFolder(), 'origin=bts/flights=9/lake'));
  await lake.add({
    f: flights({}, { FL_DATE: '2023-11-05', ORIGIN: 'CCC' }),
    g: flights({ OP_CARRIER_FL_NUM: 2 }),
  });
  expect((await lake.sql('select origin, year, month from flights order by 1')).rows).toEqual([
    ['AAA', 2024, 3],
    ['AAA', 2024, 3],
    ['CCC', 2023, 11],
  ]);
  expect(await lake.answer('punctuality', { by: 'all', period: 'all' })).toMatchObject([{ flights: 3 }]);
});
