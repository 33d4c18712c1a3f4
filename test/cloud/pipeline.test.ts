import { GetCrawlerCommand, GlueClient } from '@aws-sdk/client-glue';
import { FILES_A_RUN } from '../../src/aws/pipeline.js';
import { file, fixture, zipOf } from '../support/files.js';
import { flights } from '../support/rows.js';
import { eventually, TestStack } from './stack.js';

const stack = new TestStack('second-lake');
beforeAll(() => stack.deploy());
afterEach(() => stack.faults.clear());

/** Flights of one month of 2024, told apart by their delays. */
const monthOf = (month: number, ...delays: number[]) =>
  flights(
    ...delays.map((DEP_DELAY, index) => ({
      FL_DATE: `2024-${month}-01`,
      OP_CARRIER_FL_NUM: index,
      DEP_DELAY,
    })),
  );
const DELAYS = 'select departure_delay_min from flights order by 1';
const delays = async () => (await stack.query(DELAYS)).rows.flat();

async function expectDelays(expected: number[]) {
  await stack.settled();
  expect(await delays()).toEqual(expected);
}

// Each test goes on from the lake that the one before left.

test('an upload starts the run, whatever characters its key has', async () => {
  await stack.put('2024 Q1/año + más%20=.csv', monthOf(1, 1, 2));
  await expectDelays([1, 2]);
  expect((await stack.manifest()).sources).toMatchObject([{ name: '2024 Q1/año + más%20=.csv' }]);
  expect((await stack.storage.read('reports/latest/results/flights-per-month.csv')).text).toContain(
    '2024-01,2,0',
  );
  await stack.stopPublishing();
});

test('repeated events and two runs at once change nothing', async () => {
  const before = await stack.manifest();
  await Promise.all([stack.startRun(), stack.startRun(), stack.startRun()]);
  await expectDelays([1, 2]);
  expect(await stack.manifest()).toEqual(before);
});

test('writing over a key replaces its rows; a refused file in its place leaves them', async () => {
  await stack.put('feb.csv', monthOf(2, 10, 20, 30));
  await expectDelays([1, 2, 10, 20, 30]);
  await stack.put('feb.csv', monthOf(2, 11));
  await expectDelays([1, 2, 11]);
  await stack.put('feb.csv', '<html>Try again later</html>');
  await expectDelays([1, 2, 11]);
  expect((await stack.cli('status', 'sources')).err).toContain('Refused feb.csv: it is a web page');
});

test('a refused file is not tried again, and deleting a key removes its rows', async () => {
  const { revision } = await stack.manifest();
  await stack.startRun();
  await stack.settled();
  expect((await stack.manifest()).revision).toBe(revision);
  await stack.storage.delete(['raw/feb.csv']);
  await expectDelays([1, 2]);
});

test('content under two keys counts once, and stays until both are gone', async () => {
  await stack.put('copy.csv', monthOf(1, 1, 2));
  await expectDelays([1, 2]);
  await stack.storage.delete(['raw/2024 Q1/año + más%20=.csv']);
  await expectDelays([1, 2]);
});

test('a query during a commit sees the old month, and an upload during the run is picked up', async () => {
  stack.faults.inGlue('hold', 'BatchUpdatePartition');
  await stack.put('revised.csv', monthOf(1, 3, 4));
  await eventually('the commit is half done', () => stack.faults.hasStruck());
  expect(await delays()).toEqual([1, 2]);
  const waiting = stack.cli('sql', DELAYS, '--format', 'csv');

  const runsBefore = (await stack.runs('SUCCEEDED')).length;
  await stack.put('march.csv', monthOf(3, 5));
  await eventually(
    "the upload's own run has found the lake busy",
    async () => (await stack.runs('SUCCEEDED')).length > runsBefore,
  );
  stack.faults.clear();
  expect((await waiting).out).toMatch(/^departure_delay_min\n3\n4\n(5\n)?$/);
  await expectDelays([3, 4, 5]);
});

test('a step that dies between the manifest and Glue is retried and finishes', async () => {
  stack.faults.inGlue('fail', 'BatchCreatePartition');
  await stack.put('april.csv', monthOf(4, 6));
  await expectDelays([3, 4, 5, 6]);
  expect(stack.faults.hasStruck()).toBe(true);
});

test('the command line ingests, shows refusals and rejects, and removes', async () => {
  const packed = fixture('two-flights.csv.bz2');
  const paths = [
    file('T.csv', monthOf(5, 7)),
    file('T.csv', `${monthOf(5, 8)}oops\n`),
    file('notes.txt', 'hello'),
    file('p.bz2', packed),
  ];
  const { status, err } = await stack.cli('ingest', ...paths);
  expect([status, err]).toEqual([
    1,
    expect.stringMatching(
      /Loaded T.csv.*1 rejected.*Refused notes.txt.*3 files loaded, 0 already there, 1 refused/s,
    ),
  ]);
  expect((await stack.cli('ingest', paths[0])).err).toContain('Skipped T.csv');
  expect((await stack.cli('rejects', '--format', 'csv')).out).toMatch(/T\.csv,3,.*,oops/);
  const sources = JSON.parse((await stack.cli('status', '--format', 'json')).out);
  for (const name of [sources.find(({ rejected }) => rejected).id, 'notes.txt', 'p.bz2'])
    expect(await stack.cli('remove', name)).toMatchObject({ status: 0 });
  await expectDelays([3, 4, 5, 6, 7]);
});

test('options travel with an upload', async () => {
  const path = file(
    'eu.zip',
    await zipOf({
      'eu.csv': 'FL_DATE;ORIGIN;DEST;DEP_DELAY\n01.06.2024;AAA;BBB;9\n',
      'readme.html': '<html>',
    }),
  );
  expect((await stack.cli('ingest', path, '--date-order', 'dmy')).err).toMatch(
    /On-time flights 2024-06.*Passed over readme.html/s,
  );
  await expectDelays([3, 4, 5, 6, 7, 9]);
});

test('a second deploy leaves the data as it was; the schedule makes up for a lost event and starts the crawlers', async () => {
  const before = await stack.manifest();
  await stack.deploy({ schedule: 'rate(1 minute)', scanCapGb: 1 });
  await expectDelays([3, 4, 5, 6, 7, 9]);
  expect(await stack.manifest()).toEqual(before);

  await stack.switchRule('OnChange', false);
  await stack.put('unnoticed.csv', monthOf(7, 10));
  await expectDelays([3, 4, 5, 6, 7, 9, 10]);
  await stack.switchRule('OnSchedule', false);
  await stack.settled();
  const { Crawler } = await new GlueClient().send(new GetCrawlerCommand({ Name: 'second-lake-results' }));
  expect(Crawler.State !== 'READY' || Crawler.LastCrawl?.Status === 'SUCCEEDED').toBe(true);
});

test('more files than one run takes end in one right lake', async () => {
  const count = FILES_A_RUN + 10;
  for (let index = 0; index < count; index++) {
    const FL_DATE = `${1990 + Math.floor(index / 12)}-${(index % 12) + 1}-01`;
    if (index === count - 5) await stack.switchRule('OnChange', true);
    await stack.put(`history/${index}.csv`, flights({ FL_DATE, DEP_DELAY: index }));
  }
  await stack.settled();
  const { rows } = await stack.query(
    'select count(*), count(distinct year * 12 + month), sum(departure_delay_min) from flights where year < 2024',
  );
  expect(rows).toEqual([[count, count, (count * (count - 1)) / 2]]);
});

test('the data survives cdk destroy', async () => {
  const before = await stack.manifest();
  await stack.destroy();
  expect((await stack.cli('status')).err).toContain('There is no stack "second-lake"');
  expect(await stack.manifest()).toEqual(before);
});
