import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { AthenaClient, CreateNamedQueryCommand, DeleteNamedQueryCommand } from '@aws-sdk/client-athena';
import { GetCrawlerCommand, GlueClient } from '@aws-sdk/client-glue';
import { GetExecutionHistoryCommand, SFNClient } from '@aws-sdk/client-sfn';
import { findReport } from '../../src/reports/library.js';
import { monthsAgo, t100Form } from '../download/publisher.js';
import { filesUnder, newFolder } from '../support/files.js';
import { flights } from '../support/rows.js';
import { eventually, TestStack } from './stack.js';

const stack = new TestStack('troubled-lake');
beforeAll(async () => {
  await stack.deploy({ crawlers: false });
  await stack.switchRule('OnChange', false);
});
afterEach(() => stack.faults.clear());

const idle = () => eventually('no run is at work', async () => (await stack.runs('RUNNING')).length === 0);

async function runToEnd(input = {}) {
  await idle();
  const executionArn = await stack.startRun(input);
  await idle();
  const { events } = await new SFNClient().send(
    new GetExecutionHistoryCommand({ executionArn, maxResults: 1000 }),
  );
  const failedCalls = events.filter(({ type }) => /^(LambdaFunction|Task)Failed$/.test(type)).length;
  return { ...(await stack.describe(executionArn)), failedCalls };
}

// Each test goes on from the lake that the one before left.

test('without crawlers a scheduled run succeeds', async () => {
  await expect(
    new GlueClient().send(new GetCrawlerCommand({ Name: 'troubled-lake-results' })),
  ).rejects.toThrow('not found');
  expect(await runToEnd({ scheduled: true })).toMatchObject({ status: 'SUCCEEDED' });
});

test('a cancelled query fails the run after the rest is published, and the next run tries it again', async () => {
  await stack.put('march.csv', flights({}));
  stack.faults.cancelQueries(`-- ${findReport('flights-per-month').title}`);
  const cause = /Could not publish flights-per-month: The query was cancelled.*scanCapGb/;
  expect(await runToEnd()).toMatchObject({
    status: 'FAILED',
    error: 'ReportFailed',
    cause: expect.stringMatching(cause),
    failedCalls: 1,
  });
  expect((await stack.cli('status', 'tables')).err).toMatch(cause);
  const out = newFolder();
  expect(await stack.cli('run', '--out', out)).toMatchObject({
    status: 1,
    err: expect.stringMatching(cause),
  });
  expect(filesUnder(out)).toContain('results/carrier-punctuality.csv');
  expect(readFileSync(join(out, 'flights-per-month.html'), 'utf8')).toMatch(cause);

  await idle();
  stack.faults.clear();
  expect(await stack.cli('run', '--out', out)).toMatchObject({ status: 0 });
  expect(readFileSync(join(out, 'results/flights-per-month.csv'), 'utf8')).toContain('2024-03,1,0');
});

test("an analyst's query of the same name is never published, even if the stack's is gone", async () => {
  const athena = new AthenaClient();
  const { NamedQueryId, Name, Database, WorkGroup } = (await stack.savedQueries()).find(
    ({ Name }) => Name === 'flights-per-month',
  );
  await athena.send(
    new CreateNamedQueryCommand({ Name, Database, WorkGroup, QueryString: 'select 1 as mine' }),
  );
  await athena.send(new DeleteNamedQueryCommand({ NamedQueryId }));
  await stack.put('april.csv', flights({ FL_DATE: '2024-04-01' }));
  expect(await runToEnd()).toMatchObject({ status: 'SUCCEEDED' });
  expect((await stack.storage.read('reports/latest/results/flights-per-month.csv')).text).toContain(
    '2024-04,1,0',
  );
});

test("a failed crawl fails the scheduled run with Glue's message, and is not started again", async () => {
  await stack.deploy();
  stack.faults.failCrawl('troubled-lake-results');
  expect(await runToEnd({ scheduled: true })).toMatchObject({
    status: 'FAILED',
    error: 'CrawlFailed',
    cause: expect.stringContaining('troubled-lake-results failed: Internal Service Exception'),
  });
  stack.faults.clear();
  const { Crawler } = await new GlueClient().send(new GetCrawlerCommand({ Name: 'troubled-lake-results' }));
  expect(Crawler).toMatchObject({ State: 'READY', LastCrawl: { Status: 'FAILED' } });
});

test('a feed that fails does not stop the other, and an unchanged month costs no commit', async () => {
  const month = monthsAgo(12);
  const bts = await t100Form(Object.fromEntries([12, 11, 10, 9].map((count) => [monthsAgo(count), 100])));
  await stack.deploy({ download: 'on-time,t100', mirror: bts.origin });
  await stack.switchRule('OnChange', false);
  await idle();
  await stack.stopPublishing();
  const passengers = async () => (await stack.query('select sum(passengers) from segments')).rows[0][0];
  expect(await runToEnd({ scheduled: true })).toMatchObject({
    status: 'FAILED',
    error: 'DownloadFailed',
    cause: expect.stringMatching(/on-time-\S+: the server answered with status 403/),
  });
  expect(await passengers()).toBe(400);

  const runTwoWeeksLater = async () => {
    const key = `download-records/t100-${month}.zip.json`;
    const record = JSON.parse((await stack.storage.read(key)).text);
    await stack.storage.write(key, JSON.stringify({ ...record, checkedAt: record.checkedAt - 15 * 864e5 }));
    bts.takeAsked();
    await runToEnd({ scheduled: true });
    expect(bts.takeAsked()).toContain(month);
  };
  const { revision } = await stack.manifest();
  await runTwoWeeksLater();
  expect((await stack.manifest()).revision).toBe(revision);
  bts.passengers[month] = 102;
  await runTwoWeeksLater();
  expect(await passengers()).toBe(402);
});
