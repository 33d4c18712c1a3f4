import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { text } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { airlake, CLI } from '../support/cli.js';
import { file, lines, newFolder } from '../support/files.js';
import { TestLake } from '../support/lake.js';
import { airports, flights } from '../support/rows.js';
import { cellsOf, ENDLESS, get } from './served.js';

const MARKUP = '<img src=x onerror=alert(1)></script>';
const MANY =
  '/*\ntitle: Many\nquestion: How many?\nlarge: true\n*/\nwith {{ params }}\nselect i from range(3000000) as t (i)';

// One server is followed from a lake that does not exist yet to Ctrl-C.
const lake = new TestLake();
const [temporary, opened] = [newFolder(), join(newFolder(), 'opened')];
let child: ReturnType<typeof spawn>;
let address: string;
let said: Promise<string>;
beforeAll(async () => {
  const opener = file(
    process.platform === 'darwin' ? 'open' : 'xdg-open',
    `#!/bin/sh\necho "$1" > ${opened}.new; mv ${opened}.new ${opened}\n`,
  );
  chmodSync(opener, 0o755);
  child = spawn(
    process.execPath,
    [CLI, 'serve', file('many.sql', MANY), '--port', '0', '--open', '--lake', lake.location],
    {
      env: { ...process.env, TMPDIR: temporary, PATH: `${dirname(opener)}:${process.env.PATH}` },
    },
  );
  said = text(child.stderr);
  address = String((await once(child.stdout, 'data'))[0]).trim();
});
afterAll(() => child.kill('SIGKILL'));

const textAt = async (path: string) => (await get(address + path)).page().text;

test('it listens on the loopback address, and --open goes there', async () => {
  expect(address).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/$/);
  while (!existsSync(opened)) await sleep(20);
  expect(readFileSync(opened, 'utf8').trim()).toBe(address);
});

test('a lake that does not exist says what to load, and is not made', async () => {
  expect(await textAt('')).toContain('This lake is empty.');
  expect(await textAt('reports/traffic')).toMatch(/traffic has no data yet\. Load .*T-100/);
  for (const path of ['status', 'status/rejects', 'sql', 'search?q=a'])
    expect((await get(address + path)).status).toBe(200);
  expect(existsSync(lake.location)).toBe(false);
});

test('files loaded meanwhile show on the next request', async () => {
  await lake.add({ 'march.csv': flights({}) });
  expect(cellsOf(await get(`${address}reports/flights-per-month`))).toEqual([['2024-03', '1', '0']]);
  expect(await textAt('airports/AAA')).toMatch(
    /For maps .* load airports\.dat.*Traffic\s*Load .*T-100.* with airlake ingest/s,
  );
  expect((await get(`${address}suggestions?q=ccc`)).json()).toEqual([]);

  const april = Array.from({ length: 200 }, (_, index) => ({
    FL_DATE: '2024-04-01',
    DEST: 'CCC',
    OP_CARRIER_FL_NUM: index + 1,
  }));
  await lake.add({
    'april.csv': flights(...april) + lines(`${MARKUP},ZZ,1,AAA,BBB,0900,0`),
    'airports.dat': airports({ iata: 'AAA', name: MARKUP }, { iata: 'CCC', city: MARKUP, lat: 20 }),
  });
  expect(cellsOf(await get(`${address}reports/flights-per-month`))[0]).toEqual(['2024-04', '200', '0']);
  expect((await get(`${address}suggestions?q=ccc`)).json()[0].href).toBe('/airports/CCC');
});

test('text from files, rejected rows included, and from the address stays text', async () => {
  const typed = encodeURIComponent(MARKUP);
  const paths = [
    'airports/AAA',
    'routes/AAA-CCC',
    'reports/punctuality?by=origin',
    'status',
    'status/rejects',
    'search?q=img',
  ];
  for (const path of [
    ...paths,
    `reports/punctuality?by=${typed}&from=${typed}`,
    `sql?q=</textarea>${typed}`,
    `airports/${typed}`,
  ]) {
    const { text: markup } = await get(address + path);
    expect([path, markup.includes('&lt;img src=x'), markup.includes('<img')]).toEqual([path, true, false]);
  }
});

const onLinux = process.platform === 'linux' ? test : test.skip;

onLinux('a large result that is read in part leaves no file open', async () => {
  const isDeleted = (fd) => statSync(`/proc/${child.pid}/fd/${fd}`, { throwIfNoEntry: false })?.nlink === 0;
  expect((await get(`${address}reports/many`)).text).toContain('Rows 1 to 200 of 3,000,000');
  expect(readdirSync(`/proc/${child.pid}/fd`).filter(isDeleted)).toEqual([]);
});

test.each([
  [() => ['--port', new URL(address).port], 1, /Port \d+ is in use\. Choose another with --port/],
  [() => ['--port', '70000'], 2, /up to 65535/],
  [() => ['nowhere.sql'], 1, /There is no file or folder nowhere\.sql/],
  [() => [lake.location], 2, /is a lake, not a folder of reports/],
])('a start that cannot work ends with a message (%#)', async (words, status, message) => {
  expect(await airlake(['serve', ...words(), '--lake', lake.location])).toMatchObject({
    status,
    err: expect.stringMatching(message),
  });
});

test('long queries stall no other request; Ctrl-C ends it under them, and leaves no file behind', async () => {
  const earlier = readdirSync(temporary);
  const ask = (sql: string) => get(`${address}api/sql?q=${encodeURIComponent(sql)}`);
  const replies = Array.from({ length: 5 }, () => ask(ENDLESS).catch(({ code }) => code));
  // Each request makes a folder for its result.
  while (readdirSync(temporary).length < earlier.length + replies.length) await sleep(20);
  for (const one of [1, 2, 3]) expect((await ask(`select ${one} as one`)).json()).toEqual([{ one }]);
  child.kill('SIGINT');
  expect(await once(child, 'exit')).toEqual([0, null]);
  expect(await Promise.all(replies)).toEqual(replies.map(() => 'ECONNRESET'));
  expect(readdirSync(temporary)).toEqual([]);
  expect((await said).trim().split('\n')).toEqual([
    expect.stringMatching(/^The lake is empty/),
    `Serving ${lake.location} at ${address}`,
    'Ctrl-C stops it.',
  ]);
});
