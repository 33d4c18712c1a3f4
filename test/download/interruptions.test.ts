import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, statSync } from 'node:fs';
import type { ServerResponse } from 'node:http';
import { createServer } from 'node:https';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { airlake, CLI } from '../support/cli.js';
import { filesUnder, newFolder, zipOf } from '../support/files.js';
import { flights, segments } from '../support/rows.js';
import { serve } from '../support/server.js';
import { fetchFrom, formPage, monthZip, visibleFiles } from './publisher.js';

const NAME = 'on-time-2024-01.zip';
const startOf = ({ headers }) => Number(/\d+/.exec(headers.range ?? '0')[0]);

/** Sends the part asked for, and falls silent after `most` bytes of it. */
function send(request, response, zip: Buffer, headers: object, most = zip.length) {
  const start = startOf(request);
  const range = start > 0 && { 'content-range': `bytes ${start}-${zip.length - 1}/${zip.length}` };
  response.writeHead(range ? 206 : 200, { ...headers, ...range, 'content-length': zip.length - start });
  response[start + most < zip.length ? 'write' : 'end'](zip.subarray(start, start + most));
}

/** The server hangs up once the client has taken what was sent, as a client drops what it has not yet read. */
async function fetchBroken(answer, dataset = 'on-time') {
  let open: ServerResponse;
  const progress = (task: string) => task.startsWith('Downloading') && !open.writableEnded && open.destroy();
  let tries = 0;
  const fetched = await fetchFrom(
    (request, response) => {
      open = response;
      answer(request, response, tries++);
    },
    dataset,
    '2024-01',
    { observer: { note: () => undefined, progress } },
  );
  const bytes = fetched.files.includes(NAME) ? readFileSync(join(fetched.folder, NAME)) : undefined;
  return { ...fetched, bytes, starts: fetched.requests.map(startOf) };
}

test.each([{ etag: '"a"' }, { 'last-modified': 'Mon, 01 Jan 2024 00:00:00 GMT' }])(
  'with %j a download goes on where it broke, however often',
  async (headers) => {
    const zip = await monthZip();
    const { bytes, starts, requests, files } = await fetchBroken((request, response) =>
      send(request, response, zip, headers, 50),
    );
    expect([bytes, files]).toEqual([zip, [NAME]]);
    expect(starts).toEqual(Array.from({ length: Math.ceil(zip.length / 50) }, (_, index) => index * 50));
    expect(requests[1].headers['if-range']).toBe(Object.values(headers)[0]);
  },
);

test.each([
  ['has no version', {}, (request, response, zip) => send(request, response, zip, {}), [0, 0]],
  ['has a weak one', { etag: 'W/"a"' }, (request, response, zip) => send(request, response, zip, {}), [0, 0]],
  ['sends all again', { etag: '"a"' }, (_, response, zip) => response.end(zip), [0, 50]],
  [
    'sends the rest of another version',
    { etag: '"a"' },
    (request, response, zip) => send(request, response, zip, { etag: '"b"' }),
    [0, 50, 0],
  ],
  [
    'refuses the range',
    { etag: '"a"' },
    (request, response, zip) => (request.headers.range ? response.writeHead(416).end() : response.end(zip)),
    [0, 50, 0],
  ],
])('if the server %s, nothing of the first try is kept', async (_, headers, later, starts) => {
  const [old, revised] = [await monthZip(), await monthZip({ ORIGIN: 'CCC' })];
  const fetched = await fetchBroken((request, response, tries) =>
    tries === 0 ? send(request, response, old, headers, 50) : later(request, response, revised),
  );
  expect(fetched).toMatchObject({ bytes: revised, starts });
});

test("a form's reply is never continued", async () => {
  const zip = await zipOf({ 'T.csv': segments({}) });
  const { starts, files } = await fetchBroken(
    (request, response, tries) =>
      request.method === 'GET'
        ? response.end(formPage('s'))
        : send(request, response, zip, { etag: '"a"' }, tries === 1 ? 50 : undefined),
    't100',
  );
  expect([starts, files]).toEqual([[0, 0, 0, 0], ['t100-2024-01.zip']]);
});

test('a command that was killed is continued by the next', async () => {
  const zip = await monthZip();
  const { origin, requests } = await serve((request, response) =>
    send(request, response, zip, { etag: '"a"' }, request.headers.range ? undefined : 50),
  );
  const cwd = newFolder();
  const words = ['download', 'on-time', '2024-01', '--mirror', origin];
  const child = spawn(process.execPath, [CLI, ...words], { cwd, stdio: 'ignore' });
  const closed = once(child, 'close');
  while (child.exitCode === null && !filesUnder(cwd).some((name) => statSync(join(cwd, name)).size === 50))
    await sleep(20);
  child.kill('SIGKILL');
  await closed;
  expect((await airlake(words, { cwd })).status).toBe(0);
  expect([requests.map(startOf), visibleFiles(cwd)]).toEqual([[0, 50], [join('downloads', NAME)]]);
  expect(readFileSync(join(cwd, 'downloads', NAME))).toEqual(zip);
});

test.each([
  { 'retry-after': '1' },
  { 'retry-after': 'Mon, 01 Jan 2024 00:00:01 GMT', date: 'Mon, 01 Jan 2024 00:00:00 GMT' },
])('%j is waited out', async (headers) => {
  const zip = await monthZip();
  const times = [];
  const { files } = await fetchFrom(
    (_, response) =>
      times.push(performance.now()) > 1 ? response.end(zip) : response.writeHead(429, headers).end(),
    'on-time',
    '2024-01',
  );
  expect([files, times[1] - times[0] > 900]).toEqual([[NAME], true]);
});

test('a server that asks for hours is not asked again, for that file or the next', async () => {
  const { origin, requests } = await serve((_, response) =>
    response.writeHead(503, { 'retry-after': 7200 }).end(),
  );
  expect(
    await airlake(['download', 'on-time', '2024-01..2024-02', '--mirror', origin], { cwd: newFolder() }),
  ).toMatchObject({
    status: 1,
    err: expect.stringMatching(/asks for a wait of 120 min.*Did not ask for on-time-2024-02/s),
  });
  expect(requests).toHaveLength(1);
});

test('no attempt starts after the last start, and a signal ends the one under way', async () => {
  const busy = await fetchFrom((_, response) => response.writeHead(503).end(), 'on-time', '2024-01', {
    lastStart: 0,
  });
  expect(busy.requests).toHaveLength(1);
  const control = new AbortController();
  const hung = await fetchFrom(() => control.abort(), 'on-time', '2024-01', { signal: control.signal });
  expect([hung.failure, hung.requests.length]).toEqual(['the time for it ran out', 1]);
});

test('a month with a header and no rows is not kept', async () => {
  const zip = await zipOf({ 'month.csv': flights() });
  expect(await fetchFrom((_, response) => response.end(zip), 'on-time', '2024-01')).toMatchObject({
    failure: expect.stringContaining('no rows'),
    files: [],
  });
});

test('an incomplete certificate chain is refused with its cure, and the cure works', async () => {
  const cwd = newFolder();
  const certificate = (name: string, ...more: string[]) =>
    execFileSync(
      'openssl',
      [
        ...'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes'.split(' '),
        ...['-subj', `/CN=${name}`, '-keyout', `${name}.key`, '-out', `${name}.pem`, ...more],
      ],
      { cwd, stdio: 'ignore' },
    );
  certificate('issuer');
  certificate('leaf', '-CA', 'issuer.pem', '-CAkey', 'issuer.key', '-addext', 'subjectAltName=IP:127.0.0.1');
  const [key, cert] = ['leaf.key', 'leaf.pem'].map((name) => readFileSync(join(cwd, name)));
  const zip = await monthZip();
  const server = createServer({ key, cert }, (_, response) => response.end(zip)).listen(0, '127.0.0.1');
  await once(server, 'listening');
  const words = ['download', 'on-time', '2024-01', '--mirror', `https://127.0.0.1:${server.address().port}`];
  try {
    const { status, err } = await airlake(words, { cwd });
    expect([status, err]).toEqual([
      1,
      expect.stringMatching(/Failed.*chain is incomplete.*NODE_EXTRA_CA_CERTS/),
    ]);
    expect(
      (await airlake(words, { cwd, env: { NODE_EXTRA_CA_CERTS: join(cwd, 'issuer.pem') } })).status,
    ).toBe(0);
  } finally {
    server.close().closeAllConnections();
  }
});
