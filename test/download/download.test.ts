import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { downloadsFor } from '../../src/download/publishers.js';
import { SAMPLE_FOLDER } from '../../src/store/invented.js';
import { airlake } from '../support/cli.js';
import { fixture, newFolder, zipOf } from '../support/files.js';
import { segments } from '../support/rows.js';
import { serve } from '../support/server.js';
import { fetchFrom, formPage, monthZip, postOf, visibleFiles } from './publisher.js';

const sample = (name: string) =>
  readFileSync(join(SAMPLE_FOLDER, existsSync(join(SAMPLE_FOLDER, name)) ? name : `invented-${name}`));

test('the command fetches OpenFlights under its own name, skips what is there, and the files load', async () => {
  const { origin, requests } = await serve(({ url }, response) =>
    response.end(sample(url.split('/').at(-1))),
  );
  const cwd = newFolder();
  const download = (...flags) => airlake(['download', 'openflights', '--mirror', origin, ...flags], { cwd });
  expect(await download()).toMatchObject({
    status: 0,
    out: '',
    err: expect.stringContaining('Next: airlake run downloads'),
  });
  expect(requests[0]).toMatchObject({
    url: '/jpatokal/openflights/master/data/airports.dat',
    headers: { 'user-agent': expect.stringMatching(/^airlake\/[\d.]+$/) },
  });
  expect((await download()).err).toContain('already there');
  expect(requests).toHaveLength(5);
  await download('--force');
  expect(requests).toHaveLength(10);
  expect((await airlake(['ingest', 'downloads'], { cwd })).err).toContain('5 files loaded');
});

test('a month that fails does not stop the next, and says where to get it and where to put it', async () => {
  const zip = await monthZip();
  const { origin, requests } = await serve(({ url }, response) =>
    url.endsWith('2023_12.zip') ? response.writeHead(404).end() : response.end(zip),
  );
  const cwd = newFolder();
  const { status, err } = await airlake(['download', 'on-time', '2023-12..2024-01', '--mirror', origin], {
    cwd,
  });
  expect([status, err]).toEqual([
    1,
    expect.stringMatching(
      /status 404.*open https:\/\/www\.transtats\S+FGJ.*save the file as downloads.on-time-2023-12\.zip/s,
    ),
  ]);
  expect(requests.map(({ url }) => url.split('present_')[1])).toEqual(['2023_12.zip', '2024_1.zip']);
  expect(visibleFiles(cwd)).toEqual([join('downloads', 'on-time-2024-01.zip')]);
});

describe.each([
  [
    'a web page',
    (response) => response.end('<html>Try again later</html>'),
    /not the file: it is a web page/,
  ],
  [
    'a cut-off zip',
    (response, zip) => response.end(zip.subarray(0, 99)),
    /not the file: the archive is damaged/,
  ],
  [
    'a dropped connection',
    (response, zip) => response.writeHead(200, { 'content-length': 9999, connection: 'close' }).end(zip),
    /connection failed/,
  ],
  ['another dataset', (response) => response.end(segments({})), /holds no On-time flights/],
  ['a busy server', (response) => response.writeHead(503).end(), /status 503/],
])('%s', (_, misbehave, cause) => {
  test('is tried three times and never kept', async () => {
    const zip = await monthZip();
    const { requests, failure, files } = await fetchFrom(
      (_, response) => misbehave(response, zip),
      'on-time',
      '2024-01',
    );
    expect([requests.length, failure, files]).toEqual([3, expect.stringMatching(cause), []]);
  });

  test('is forgotten when the next try works', async () => {
    const zip = await monthZip();
    let tries = 0;
    const fetched = await fetchFrom(
      (_, response) => (tries++ ? response.end(zip) : misbehave(response, zip)),
      'on-time',
      '2024-01',
    );
    expect(fetched).toMatchObject({ failure: undefined, files: ['on-time-2024-01.zip'] });
  });
});

test('a server that never answers times out', async () => {
  expect(
    (await fetchFrom(() => undefined, 'on-time', '2024-01', { timeoutMs: 50, attempts: 1 })).failure,
  ).toMatch(/Timeout/);
});

test('T-100 posts the form with its cookies, state and every column, from a new visit on each try', async () => {
  const zip = await zipOf({ 'T_T100_SEGMENT_ALL_CARRIER.csv': segments({}) });
  let visits = 0;
  const { requests, files } = await fetchFrom(
    ({ method }, response) =>
      method === 'GET'
        ? response.setHeader('set-cookie', [`id=${++visits}; path=/`, 'f5=x']).end(formPage(`s${visits}`))
        : response.end(visits === 1 ? '<html>No data' : zip),
    't100',
    '2018',
  );
  expect(files).toEqual(['t100-2018.zip']);
  expect(requests.map(({ method, headers }) => `${method} ${headers.cookie}`)).toEqual([
    'GET undefined',
    'POST id=1; f5=x',
    'GET undefined',
    'POST id=2; f5=x',
  ]);
  expect(requests[3].url).toBe('/DL_SelectFields.aspx?gnoyr_VQ=FMG&QO_fu146_anzr=Nv4+Pn44vr45');
  expect(postOf(requests[3])).toEqual({
    ...{
      __VIEWSTATE: 's2&',
      __EVENTVALIDATION: 'ok',
      cboGeography: 'All',
      cboYear: '2018',
      cboPeriod: 'All',
    },
    ...{ YEAR: 'on', ORIGIN_AIRPORT_ID: 'on', chkDownloadZip: 'on', btnDownload: 'Download' },
  });
});

test('the 1990s come from the form: all columns posted back first, and no zip switch', async () => {
  const zip = await monthZip();
  const { requests, files } = await fetchFrom(
    (request, response) => response.end(postOf(request).btnDownload ? zip : formPage(request.method)),
    'on-time',
    '1995-03',
  );
  expect(files).toEqual(['on-time-1995-03.zip']);
  expect(postOf(requests[1])).toMatchObject({ __VIEWSTATE: 'GET&', __EVENTTARGET: 'chkAllVars' });
  expect(postOf(requests[2])).toMatchObject({
    __VIEWSTATE: 'POST&',
    cboYear: '1995',
    cboPeriod: '3',
    ORIGIN_AIRPORT_ID: 'on',
  });
  expect(postOf(requests[2])).not.toHaveProperty('chkDownloadZip');
});

test('Master Coordinate asks for all years', async () => {
  const { requests, files } = await fetchFrom(
    ({ method }, response) =>
      response.end(method === 'GET' ? formPage('s') : sample('master-coordinate.csv')),
    'master-coordinate',
  );
  expect([files, postOf(requests[1]).cboYear]).toEqual([['master-coordinate.zip'], 'All']);
});

test('the Data Expo is found by its label, through a redirect', async () => {
  const listing = {
    data: {
      latestVersion: {
        files: [
          { label: '2007.csv.bz2', dataFile: { id: 1 } },
          { label: '2008.csv.bz2', dataFile: { id: 2 } },
        ],
      },
    },
  };
  const { files } = await fetchFrom(
    ({ url }, response) => {
      if (url.includes('doi:10.7910/DVN/HG7NV7')) return response.end(JSON.stringify(listing));
      if (url === '/api/access/datafile/2') return response.writeHead(303, { location: '/store' }).end();
      response.end(url === '/store' ? fixture('two-flights.csv.bz2') : '');
    },
    'data-expo',
    '2008',
  );
  expect(files).toEqual(['2008.csv.bz2']);
});

test('periods', () => {
  const names = (dataset, period) =>
    downloadsFor(dataset, period)
      .map(({ fileName }) => fileName)
      .join();
  expect(names('on-time', '1987')).toBe('on-time-1987-10.zip,on-time-1987-11.zip,on-time-1987-12.zip');
  expect(names('t100', '2018..2019')).toBe('t100-2018.zip,t100-2019.zip');
  expect(names('t100', '2018-12..2019-1')).toBe('t100-2018-12.zip,t100-2019-01.zip');
  for (const [dataset, period] of [
    ['t100'],
    ['t100', '2018-13'],
    ['t100', '2019..2018'],
    ['data-expo', '2009'],
    ['openflights', '2020'],
    ['ontime', '2020'],
  ]) {
    expect(() => downloadsFor(dataset, period)).toThrow(expect.objectContaining({ name: 'UsageError' }));
  }
});
