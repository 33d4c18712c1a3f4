// Deploys the release that wrote format 1, from this repository's history, then deploys today's over it.
import { execFileSync } from 'node:child_process';
import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { CloudFormationClient, ListStackResourcesCommand } from '@aws-sdk/client-cloudformation';
import { GetPartitionsCommand, GlueClient } from '@aws-sdk/client-glue';
import { allReports } from '../../src/reports/library.js';
import { PACKAGE_ROOT } from '../../src/shared/package-root.js';
import { execute } from '../support/cli.js';
import { file, newFolder } from '../support/files.js';
import { flights } from '../support/rows.js';
import { eventually, TestStack } from './stack.js';

const FORMAT_1 = '5d6b548';
const stack = new TestStack('older-lake');
const oldRelease = newFolder();

async function inOldRelease(...words: string[]) {
  const env = { ...process.env, PATH: `${join(PACKAGE_ROOT, 'node_modules/.bin')}:${process.env.PATH}` };
  const result = await execute(process.execPath, words, { cwd: oldRelease, env });
  if (result.status !== 0) throw new Error(`${words.join(' ')} failed:\n${result.out}${result.err}`);
}

/** What must never be replaced, because it holds data or people's history. */
async function lastingResources() {
  const { StackResourceSummaries } = await new CloudFormationClient().send(
    new ListStackResourcesCommand({ StackName: stack.name }),
  );
  return StackResourceSummaries.filter(({ ResourceType }) =>
    /::(Bucket|Database|WorkGroup)$/.test(ResourceType),
  )
    .map(({ LogicalResourceId, PhysicalResourceId }) => `${LogicalResourceId} ${PhysicalResourceId}`)
    .sort();
}

beforeAll(async () => {
  const archive = execFileSync('git', ['archive', FORMAT_1], { cwd: PACKAGE_ROOT, maxBuffer: 1e9 });
  execFileSync('tar', ['-x', '-C', oldRelease], { input: archive });
  symlinkSync(join(PACKAGE_ROOT, 'node_modules'), join(oldRelease, 'node_modules'));
  await inOldRelease('scripts/build.mjs');
  await inOldRelease(
    ...[
      'node_modules/aws-cdk/bin/cdk',
      'deploy',
      '--app',
      'node dist/bin/app.js',
      '-c',
      `name=${stack.name}`,
    ],
    ...['--require-approval', 'never', '--no-notices'],
  );
  await stack.connect();
});

test('a stack of format 1 updates with its data whole, and the deploy fills the new columns', async () => {
  const oldCli = (...words) => inOldRelease('dist/bin/airlake.js', ...words, '--stack', stack.name);
  await oldCli(
    'ingest',
    file(
      'z-first.csv',
      flights({ DEP_DELAY: 1, WHEELS_OFF: 911 }, { OP_CARRIER_FL_NUM: 2, DEP_DELAY: 2, WHEELS_OFF: 912 }),
    ),
    file('a-revised.csv', flights({ DEP_DELAY: 10, WHEELS_OFF: 921 })),
    file('day-first.csv', 'FL_DATE;ORIGIN;DEST;DEP_DELAY;WHEELS_OFF\n01.04.2024;AAA;BBB;20;930\n'),
    ...['--date-order', 'dmy'],
  );
  const idle = () => eventually('no run is at work', async () => (await stack.runs('RUNNING')).length === 0);
  await idle();
  const [before, resources] = [await stack.manifest(), await lastingResources()];
  expect([before.format, resources.length]).toEqual([1, 6]);
  expect((await stack.cli('status', 'sources')).err).toContain('`airlake upgrade` would read 3 files again');

  await stack.deploy();
  await eventually('the deploy has upgraded the lake', async () => (await stack.manifest()).format === 2);
  await stack.settled();
  expect(await lastingResources()).toEqual(resources);
  const placeOf = ({ id, name, sequence, options }) => ({ id, name, sequence, options });
  expect((await stack.manifest()).sources.map(placeOf)).toEqual(before.sources.map(placeOf));
  expect(
    (await stack.query('select month, departure_delay_min, wheels_off_hhmm from flights order by 2')).rows,
  ).toEqual([
    [3, 2, 912],
    [3, 10, 921],
    [4, 20, 930],
  ]);
  const { Partitions } = await new GlueClient().send(
    new GetPartitionsCommand({ DatabaseName: stack.outputs.Database, TableName: 'flights' }),
  );
  expect(
    Partitions.map(({ StorageDescriptor }) =>
      StorageDescriptor.Columns.some(({ Name }) => Name === 'diverted_to'),
    ),
  ).toEqual([true, true]);
  expect((await stack.savedQueries()).map(({ Name }) => Name).sort()).toEqual(
    allReports()
      .map(({ name }) => name)
      .sort(),
  );
  expect(await stack.cli('upgrade')).toMatchObject({ status: 0, err: 'The lake is up to date.\n' });
  expect((await stack.storage.read('reports/latest/results/flights-per-month.csv')).text).toContain(
    '2024-03,2,0',
  );
  await stack.switchRule('OnSchedule', false);
});

test('a file moved within raw/ keeps its rows and its place', async () => {
  await stack.stopPublishing();
  const { rawKey } = (await stack.manifest()).files.find(({ name }) => name === 'z-first.csv');
  await stack.storage.copy(rawKey, 'raw/archive/first.csv');
  await stack.storage.delete([rawKey]);
  await stack.settled();
  expect((await stack.query('select departure_delay_min from flights order by 1')).rows.flat()).toEqual([
    2, 10, 20,
  ]);
  expect((await stack.manifest()).sources[0].name).toBe('archive/first.csv');
});
