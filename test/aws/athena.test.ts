import { AthenaClient } from '@aws-sdk/client-athena';
import { S3Client } from '@aws-sdk/client-s3';
import { AthenaEngine } from '../../src/aws/athena-engine.js';
import { CLIENT_SETTINGS } from '../../src/aws/clients.js';
import { withSavedSql } from '../../src/aws/saved-queries.js';
import { allRows } from '../../src/engines/engine.js';
import { findReport } from '../../src/reports/library.js';
import { savedTextOf } from '../../src/reports/report.js';
import { awsError, fakeAws } from '../support/server.js';

const inState = (State: string, more = {}, StatementType = 'DML') => ({
  QueryExecution: {
    QueryExecutionId: 'q',
    StatementType,
    Status: { State, ...more },
    Statistics: { DataScannedInBytes: 10 },
    ResultConfiguration: { OutputLocation: 's3://results/q.csv' },
  },
});
const columnsOf = (types: object) => ({
  ResultSet: {
    ResultSetMetadata: { ColumnInfo: Object.entries(types).map(([Name, Type]) => ({ Name, Type })) },
  },
});

async function athenaWith(
  replies: object,
  file = '"n"\n"1"\n',
  timeoutMs = 600_000,
  declaredLength = Buffer.byteLength(file),
) {
  const aws = await fakeAws(
    {
      StartQueryExecution: { QueryExecutionId: 'q' },
      GetQueryExecution: inState('SUCCEEDED'),
      GetQueryResults: columnsOf({ n: 'integer' }),
      ...replies,
    },
    (_, response) =>
      response.writeHead(200, { 'content-length': declaredLength, connection: 'close' }).end(file),
  );
  const config = { ...CLIENT_SETTINGS, ...aws.config };
  const engine = new AthenaEngine(
    { athena: new AthenaClient(config), s3: new S3Client(config) },
    { workGroup: 'w', database: 'd', timeoutMs },
  );
  return { ...aws, engine, run: async (sql = 'select 1') => (await allRows(await engine.query(sql))).rows };
}

test('values come back typed, with null apart from empty text', async () => {
  const GetQueryResults = columnsOf({
    a: 'varchar',
    b: 'bigint',
    c: 'double',
    d: 'boolean',
    e: 'date',
    f: 'decimal',
  });
  const file =
    '"a","b","c","d","e","f"\n"x,""y""\nz","9007199254740993","1.5E3","true","2024-03-01","2.50"\n"",,,,,\n,"-1",,"false",,\n';
  expect(await (await athenaWith({ GetQueryResults }, file)).run()).toEqual([
    ['x,"y"\nz', '9007199254740993', 1500, true, '2024-03-01', 2.5],
    ['', null, null, null, null, null],
    [null, -1, null, false, null, null],
  ]);
});

test('timestamps are given as the local engine gives them', async () => {
  const file = '"a"\n"2008-03-08 14:15:00.000"\n"2008-03-08 14:15:00.250"\n';
  expect(
    await (await athenaWith({ GetQueryResults: columnsOf({ a_utc: 'timestamp' }) }, file)).run(),
  ).toEqual([['2008-03-08T14:15:00Z'], ['2008-03-08T14:15:00.250Z']]);
  const zoneless = await athenaWith({ GetQueryResults: columnsOf({ a: 'timestamp' }) }, file);
  expect((await zoneless.run())[0]).toEqual(['2008-03-08 14:15:00.000']);
});

test('a large result comes back whole, rows of one null included; a cut-off one is an error', async () => {
  const file = `"n"\n${'"7"\n\n'.repeat(30_000)}`;
  expect((await (await athenaWith({}, file)).run()).join()).toBe(Array(30_000).fill('7,').join());
  await expect((await athenaWith({}, file, 600_000, file.length + 9)).run()).rejects.toThrow();
});

test('the pages of a result that has no file are all read', async () => {
  const page = (value, NextToken) => ({
    NextToken,
    ResultSet: { ...columnsOf({ t: 'varchar' }).ResultSet, Rows: [{ Data: [{ VarCharValue: value }] }] },
  });
  const GetQueryResults = ({ NextToken }) => (NextToken ? page('b') : page('a', 'more'));
  expect(
    await (await athenaWith({ GetQueryExecution: inState('SUCCEEDED', {}, 'UTILITY'), GetQueryResults })).run(
      'show tables',
    ),
  ).toEqual([['a'], ['b']]);
});

test('throttling is waited out with the same token, so the query runs once', async () => {
  const athena = await athenaWith({
    StartQueryExecution: [
      awsError('TooManyRequestsException'),
      awsError('ThrottlingException'),
      { QueryExecutionId: 'q' },
    ],
    GetQueryExecution: [
      inState('QUEUED'),
      awsError('ThrottlingException'),
      inState('RUNNING'),
      inState('SUCCEEDED'),
    ],
  });
  expect(await athena.run()).toEqual([[1]]);
  expect(new Set(athena.inputsOf('StartQueryExecution').map((input) => input.ClientRequestToken)).size).toBe(
    1,
  );
});

test('a passing failure is run again with a new token, and both are counted as scanned', async () => {
  const athena = await athenaWith({
    GetQueryExecution: [inState('FAILED', { AthenaError: { Retryable: true } }), inState('SUCCEEDED')],
  });
  await athena.run();
  expect(new Set(athena.inputsOf('StartQueryExecution').map((input) => input.ClientRequestToken)).size).toBe(
    2,
  );
  expect(athena.engine.bytesScanned).toBe(20);
});

test.each([
  [
    { GetQueryExecution: inState('FAILED', { StateChangeReason: 'COLUMN_NOT_FOUND' }) },
    /failed. COLUMN_NOT_FOUND/,
  ],
  [
    { GetQueryExecution: inState('CANCELLED', { StateChangeReason: 'Bytes scanned limit was exceeded' }) },
    /cancelled: Bytes.*scanCapGb/,
  ],
  [
    { StartQueryExecution: awsError('InvalidRequestException', 'mismatched input') },
    /failed. mismatched input/,
  ],
])('a query that cannot succeed is tried once and explained (%#)', async (replies, message) => {
  const athena = await athenaWith(replies);
  await expect(athena.run()).rejects.toMatchObject({
    name: 'UserError',
    message: expect.stringMatching(message),
  });
  expect(athena.inputsOf('StartQueryExecution')).toHaveLength(1);
});

test('a query that never ends is stopped', async () => {
  const athena = await athenaWith({ GetQueryExecution: inState('RUNNING') }, '', 50);
  await expect(athena.run()).rejects.toThrow('was stopped');
  expect(athena.inputsOf('StopQueryExecution')).toEqual([{ QueryExecutionId: 'q' }]);
});

test.each([
  'drop table flights',
  '-- select\ninsert into flights select 1',
  '-- x\rdrop table flights -- \nselect',
  '/* select */ unload (select 1) to x',
  '/* a */ drop table flights /* b */ select',
  'explain analyze insert into flights select 1',
])('%j is never sent', async (sql) => {
  const athena = await athenaWith({});
  await expect(athena.run(sql)).rejects.toThrow('read-only');
  expect(athena.inputsOf('StartQueryExecution')).toEqual([]);
});

test("only the stack's own saved queries are run, not an analyst's namesake; one that is gone has the release's text", async () => {
  const [trip, fleet] = [findReport('trip'), findReport('fleet')];
  const saved = {
    110: { Name: 'trip', QueryString: 'select 110' },
    other: { Name: 'fleet', QueryString: 'select 1' },
  };
  const { config, inputsOf } = await fakeAws({
    ListNamedQueries: { NamedQueryIds: ['other'] },
    BatchGetNamedQuery: ({ NamedQueryIds }) => ({
      NamedQueries: NamedQueryIds.flatMap((id) => saved[id] ?? []),
    }),
  });
  const ids = Array.from({ length: 120 }, (_, index) => String(index));
  const note = jest.fn();
  expect(await withSavedSql(new AthenaClient(config), ids, [trip, fleet], { note })).toMatchObject([
    { sql: 'select 110' },
    { sql: savedTextOf(fleet) },
  ]);
  expect(inputsOf('BatchGetNamedQuery').map(({ NamedQueryIds }) => NamedQueryIds.length)).toEqual([
    50, 50, 20,
  ]);
  expect(note.mock.calls).toEqual([[expect.stringContaining('fleet is gone')]]);
});
