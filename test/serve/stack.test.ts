// The real clients of a deployed lake, against a loopback stand-in that answers Athena's queries from a local one.

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { DeployedLake } from '../../src/aws/deployed-lake.js';
import { lakeWith } from '../support/lake.js';
import { airports, flights } from '../support/rows.js';
import { serve } from '../support/server.js';
import { cellsOf, ENDLESS, served } from './served.js';

const OUTPUTS = Object.entries({ LakeBucket: 'lake', Database: 'd', WorkGroup: 'w', StateMachineArn: 'm' })
  .map(([key, value]) => `<member><OutputKey>${key}</OutputKey><OutputValue>${value}</OutputValue></member>`)
  .join('');
const STACK = `<DescribeStacksResponse><DescribeStacksResult><Stacks><member><Outputs>${OUTPUTS}</Outputs></member></Stacks></DescribeStacksResult></DescribeStacksResponse>`;

let local: Awaited<ReturnType<typeof lakeWith>>;
let server: Awaited<ReturnType<typeof served>>;
let requests: object[];
let queries: string[];
let onAction: (action: string) => void;
beforeAll(async () => {
  local = await lakeWith({
    'flights.csv': flights({}),
    'airports.dat': airports({ iata: 'AAA', name: 'Alder Field' }),
  });
});

async function athena(action: string, { QueryString, QueryExecutionId }, results) {
  onAction?.(action);
  if (action === 'StartQueryExecution') {
    const id = queries.push(QueryString) - 1;
    if (QueryString !== ENDLESS) results[id] = await local.sql(QueryString);
    return { QueryExecutionId: String(id) };
  }
  const result = results[QueryExecutionId];
  const ColumnInfo = result?.columns.map(({ name, type }) => ({ Name: name, Type: type }));
  return {
    ResultSet: { ResultSetMetadata: { ColumnInfo } },
    QueryExecution: {
      QueryExecutionId,
      StatementType: 'DML',
      Status: { State: result ? 'SUCCEEDED' : 'RUNNING' },
      Statistics: { DataScannedInBytes: 1_000_000 },
      ResultConfiguration: { OutputLocation: `s3://results/${QueryExecutionId}` },
    },
  };
}

function s3(path: string, results) {
  const manifest = readFileSync(join(local.location, 'manifest.json'), 'utf8');
  if (path === '/lake/manifest.json') return manifest;
  if (path === '/lake/glue-revision.json') return String(JSON.parse(manifest).revision);
  const { columns, rows } = results[path.replace('/results/', '')];
  const line = (row) =>
    `${row.map((value) => (value === null ? '' : `"${String(value).replaceAll('"', '""')}"`)).join()}\n`;
  return [columns.map(({ name }) => name), ...rows].map(line).join('');
}

beforeEach(async () => {
  const results = [];
  [queries, onAction] = [[], undefined];
  const aws = await serve(async ({ url, headers, body }, response) => {
    const action = headers['x-amz-target']?.split('.')[1];
    if (action) response.end(JSON.stringify(await athena(action, JSON.parse(body), results)));
    else response.end(body.includes('DescribeStacks') ? STACK : s3(url.split('?')[0], results));
  });
  requests = aws.requests;
  for (const name of Object.keys(process.env))
    if (/^AWS_(PROFILE|ENDPOINT|SESSION|IGNORE)/.test(name)) delete process.env[name];
  Object.assign(process.env, {
    AWS_ENDPOINT_URL: aws.origin,
    AWS_REGION: 'us-east-1',
    AWS_ACCESS_KEY_ID: 'test',
    AWS_SECRET_ACCESS_KEY: 'test',
    AWS_CONFIG_FILE: join(local.location, 'none'),
    AWS_SHARED_CREDENTIALS_FILE: join(local.location, 'none'),
  });
  server = await served(await DeployedLake.open('mine'), { lakeFlags: ['--stack', 'mine'] });
});
afterEach(() => server.stop());

test('a page and the API say what was scanned, and an answer seen before costs nothing', async () => {
  const first = await server.get('/reports/flights-per-month');
  expect(cellsOf(first)).toEqual([['2024-03', '1', '0']]);
  expect(first.page().querySelector('.cost').text).toBe(
    `Athena scanned 1 MB for this answer; ${queries.length} MB since the server started.`,
  );
  expect(first.page().querySelector('.line').text).toBe('airlake report flights-per-month --stack mine');
  const { length } = queries;
  expect((await server.get('/reports/flights-per-month')).text).toContain(
    'Nothing was scanned for this answer',
  );
  const download = await server.get('/api/reports/flights-per-month', { format: 'csv' });
  expect([download.text, queries.length]).toEqual(['month,flights,cancelled\n2024-03,1,0\n', length]);
  expect((await server.get('/api/sql', { q: 'select 1 as one' })).headers['airlake-bytes-scanned']).toBe(
    '1000000',
  );
});

test("a page's table and charts run no query twice", async () => {
  const reply = await server.get('/reports/punctuality', { from: 'Alder Field' });
  expect(cellsOf(reply)[0].slice(0, 3)).toEqual(['ZZ', 'ZZ', '1']);
  expect(queries).toEqual([...new Set(queries)]);
});

test('a keystroke asks nothing of AWS, and a form waits for its button', async () => {
  const suggested = async () => {
    const { length } = requests;
    const found = (await server.get('/suggestions', { kind: 'airports', q: 'ald' })).json();
    expect(requests).toHaveLength(length);
    return found.map(({ value }) => value);
  };
  expect(await suggested()).toEqual([]);
  const form = (await server.get('/reports/flights-per-month')).page().querySelector('.question');
  expect(Object.keys(form.attributes)).not.toContain('data-eager');
  expect(await suggested()).toEqual(['AAA']);
});

test("another site's link runs nothing until it is confirmed", async () => {
  const headers = {
    'sec-fetch-site': 'cross-site',
    'sec-fetch-mode': 'navigate',
    'sec-fetch-dest': 'document',
  };
  const page = (await server.get('/reports/punctuality', { from: 'AAA' }, { headers })).page();
  expect(page.querySelector('main a').getAttribute('href')).toBe('/reports/punctuality?from=AAA');
  expect(queries).toEqual([]);
});

test("the server's end stops a query on Athena", async () => {
  const actions = [];
  const started = new Promise((resolve) => {
    onAction = (action) => actions.push(action) && resolve(action);
  });
  const reply = server.get('/api/sql', { q: ENDLESS }).catch(({ code }) => code);
  await started;
  await server.stop();
  expect([await reply, actions.at(-1)]).toEqual(['ECONNRESET', 'StopQueryExecution']);
});
