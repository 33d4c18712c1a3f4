import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { airlake, CLI, execute } from '../support/cli.js';
import { file, filesUnder, lines, newFolder } from '../support/files.js';
import { airports, flights } from '../support/rows.js';

const demo = newFolder();
const onSample = (...words: string[]) => airlake([...words, '--lake', join(demo, 'lake')]);
let demoRun: { status: unknown; out: string; err: string };
beforeAll(async () => {
  demoRun = await airlake(['demo', '--out', demo]);
});

test('the demo runs every report, labels what is invented and says what to do next', () => {
  expect(demoRun.status).toBe(0);
  expect(demoRun.out).toMatch(/Busiest airports \(invented traffic\)\n.*\n.*\n2024-01 +ATL/);
  expect(demoRun.err).toMatch(/[1-9]\d reports run, 0 unchanged, 0 skipped.*index\.html.*To load real data/s);
  expect(demoRun.err).toContain(`airlake serve --open --lake ${join(demo, 'lake')}`);
  expect(readFileSync(join(demo, 'site/index.html'), 'utf8')).toContain('Invented data');
});

test('results go to standard output and notes to standard error; a negative number is a value', async () => {
  const { out, err, status } = await onSample(
    'report',
    '--top=1',
    'nearest-airports',
    '--near',
    '-16.9,179.99',
    '--format',
    'json',
  );
  expect([status, JSON.parse(out), err]).toEqual([0, [expect.objectContaining({ iata: 'TVU' })], '']);
  const empty = await onSample(
    'report',
    'trip',
    '--from',
    'MSN',
    '--to',
    'SYD',
    '--max-stops',
    '0',
    '--format',
    'json',
  );
  expect(empty).toEqual({ status: 0, out: '[]\n', err: expect.stringContaining('needs 2') });
});

test('--out implies the format and makes its folder', async () => {
  const path = join(newFolder(), 'new/routes.GeoJSON');
  expect(await onSample('report', 'route-passengers', '--out', path)).toMatchObject({ status: 0, out: '' });
  expect(JSON.parse(readFileSync(path, 'utf8')).features).toHaveLength(25);
});

test.each([
  [['frobnicate'], 2, /unknown command/],
  [['ingest'], 2, /missing required argument/],
  [['ingest', 'x', '--dataset', 'airport'], 2, /Did you mean "airports"/],
  [['ingest', 'x', '--encoding', 'klingon'], 2, /not known/],
  [['ingest', 'x', '--max-rejected', 'many'], 2, /percentage/],
  [['ingest', 'nowhere.csv'], 1, /no such file/],
  [['report'], 2, /Name a report/],
  [['report', 'top-airport'], 2, /Did you mean "top-airports"/],
  [['report', 'trip', '--form', 'x'], 2, /Did you mean "from"/],
  [['report', 'trip', '--from', 'New', 'York'], 2, /in quotes/],
  [['report', 'top-airports', '--top'], 2, /--top takes a whole number/],
  [['report', 'top-airports', '--format', 'pdf'], 2, /Allowed choices/],
  [['report', 'top-airports', '--out', 'x.pdf'], 2, /Cannot tell a format/],
  [['report', 'flights-per-month', '--format', 'geojson'], 2, /no geometry/],
  [['report', 'airports-in-country', '--country', 'Cananda'], 1, /Did you mean "Canada"/],
  [['sql', 'select * from flight'], 1, /Did you mean "flights"|status/],
  [['sql', 'selec 1'], 1, /syntax error/],
  [['rejects', 'nothing.csv'], 1, /no source/],
  [['remove', 'nothing.csv'], 1, /no source/],
])('%j exits with %i and no stack trace', async (words, status, message) => {
  const result = await onSample(...words);
  expect(result).toEqual({ status, out: '', err: expect.stringMatching(message) });
  expect(result.err).not.toMatch(/^\s+at |Unexpected failure/m);
});

test.each([
  [['--help'], /ingest.*Exit status/s],
  [['ingest', '--help'], /--dataset.*--lake.*t100-segment/s],
  [['report', '--help'], /--format/],
  [['report', 'trip', '--help'], /--max-stops .*default: any.*origin_city/s],
])('%j explains', async (words, text) => {
  expect(await airlake(words)).toEqual({ status: 0, out: expect.stringMatching(text), err: '' });
});

test('from an empty folder: run, status, rejects, sql, reports and remove', async () => {
  const cwd = newFolder();
  const here = (...words: string[]) => airlake(words, { cwd });
  const json = async (...words: string[]) => JSON.parse((await here(...words, '--format', 'json')).out);
  expect(await here('report', 'flights-per-month')).toMatchObject({
    status: 1,
    err: expect.stringContaining('2008.csv.bz2'),
  });
  expect(await here('status')).toMatchObject({
    status: 0,
    err: expect.stringContaining('The lake is empty'),
  });
  expect(filesUnder(cwd)).toEqual([]);

  file('f.csv', `${flights({})}oops\x1b[2J\n`, cwd);
  file('a.dat', airports({ iata: 'AAA' }), cwd);
  file('notes.txt', lines('hello'), cwd);
  const run = await here('run', '.', '--out', 'out');
  expect(run).toMatchObject({ status: 1, out: '' });
  expect(run.err).toMatch(/Loaded f.csv: On-time flights 2024-03, 1 row stored, 1 rejected/);
  expect(run.err).toMatch(/these reports empty: .*busiest-airports \(taxi_in_min/);
  expect(run.err).toMatch(/Refused notes.txt: not recognised/);
  expect(run.err).toMatch(/Skipped .*route-passengers.*: needs a T-100 Segment download/);
  expect(run.err).toMatch(/Skipped airports-in-country: its default does not fit/);
  expect(readFileSync(join(cwd, 'out/results/flights-per-month.csv'), 'utf8')).toBe(
    '\ufeffmonth,flights,cancelled\n2024-03,1,0\n',
  );
  expect((await here('run', '.', '--out', 'out')).err).toMatch(
    /0 files loaded, 2 already there, 1 refused.*0 reports run/s,
  );

  expect((await here('status')).out).toMatch(
    /flights +1 +2024-03.*f\.csv +flights +2 +1 +1 +0 +0.*1 of 31 days/s,
  );
  expect(await json('status')).toMatchObject([
    { file: 'a.dat' },
    { file: 'f.csv', read: 2, stored: 1, rejected: 1 },
  ]);
  expect((await here('rejects', 'f.csv')).out).toMatch(/f\.csv +3 +it has 1 field.*oops\\u001b\[2J/);
  expect(
    await json('sql', 'select flight_date, sum(cancelled::int) as n, 1.5 as d from flights group by 1'),
  ).toEqual([{ flight_date: '2024-03-01', n: 0, d: 1.5 }]);
  expect((await json('reports')).filter(({ name }) => /^(trip|flights-per-month)$/.test(name))).toMatchObject(
    [
      {
        has_data: false,
        needs: 'routes.dat from OpenFlights',
        parameters: '--from Madison --to Sydney --max-stops any',
      },
      { has_data: true },
    ],
  );

  const mine = file('out/mine.txt', 'keep', cwd);
  expect(await here('remove', 'f.csv')).toMatchObject({ status: 0 });
  expect(await here('run')).toMatchObject({ status: 0, err: expect.stringContaining('0 reports run') });
  expect([existsSync(mine), existsSync(join(cwd, 'out/results/flights-per-month.csv'))]).toEqual([
    true,
    false,
  ]);
});

test('AIRLAKE_LAKE picks the lake', async () => {
  const { out } = await airlake(['sql', 'select count(*) as n from airports', '--format', 'csv'], {
    env: { AIRLAKE_LAKE: join(demo, 'lake') },
  });
  expect(out).toBe('n\n35\n');
});

const onPosix = process.platform === 'win32' ? test.skip : test;

onPosix('a reader that stops early is no error', async () => {
  const command = `"${process.execPath}" "${CLI}" sql "select * from flights" --format csv --lake "${demo}/lake" | head -1`;
  expect((await execute('sh', ['-c', command])).err).not.toMatch(/EPIPE|\bat /);
});

test('a local command loads neither the AWS SDK nor a spreadsheet or chart library', async () => {
  const spy = file(
    'spy.cjs',
    "process.on('exit', () => console.error(Object.keys(require.cache).join('\\n')));",
  );
  const { err } = await airlake(['report', 'busiest-airports', '--lake', join(demo, 'lake')], {
    nodeFlags: ['--require', spy],
  });
  expect(err).toContain('@duckdb');
  expect(err).not.toMatch(/@aws-sdk|aws-cdk|excel|observablehq|7z-wasm/);
});
