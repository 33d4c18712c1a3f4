// Installs the package as a user would, outside the checkout. It needs the npm registry and git.

import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { fetchLinuxBinding } from '../../infra/lambda-code.js';
import { allReports } from '../../src/reports/library.js';
import { PACKAGE_ROOT } from '../../src/shared/package-root.js';
import { cellsOf, get } from '../serve/served.js';
import { execute } from '../support/cli.js';
import { file, filesUnder, newFolder } from '../support/files.js';

async function succeed(cwd: string, command: string, ...words: string[]) {
  const result = await execute(command, words, {
    cwd,
    env: { ...process.env, AWS_EC2_METADATA_DISABLED: 'true' },
  });
  if (result.status !== 0)
    throw new Error(`${command} ${words.join(' ')} failed:\n${result.out}${result.err}`);
  return result;
}

async function projectWith(...packages: string[]) {
  const project = newFolder();
  file('package.json', '{ "private": true }', project);
  await succeed(project, 'npm', 'install', '--prefer-offline', '--no-audit', '--no-fund', ...packages);
  return project;
}

async function expectMainJobToRun(project: string) {
  const airlake = (...words) => succeed(project, join(project, 'node_modules/.bin/airlake'), ...words);
  expect((await airlake('demo')).err).toContain(`${allReports().length} reports run`);
  expect(existsSync(join(project, 'airlake-demo/site/assets/site.js'))).toBe(true);
  const { err } = await airlake('run', join(__dirname, '../fixtures/two-flights.csv.bz2'), '--out', 'out');
  expect(err).toContain('2 rows stored');
}

describe('from a tarball', () => {
  let project: string;
  beforeAll(async () => {
    const folder = newFolder();
    await succeed(PACKAGE_ROOT, 'npm', 'pack', '--pack-destination', folder);
    project = await projectWith(join(folder, readdirSync(folder)[0]));
  });

  test('the command runs the demo and the main job, with no CDK installed', async () => {
    expect(existsSync(join(project, 'node_modules/aws-cdk-lib'))).toBe(false);
    await expectMainJobToRun(project);
  });

  test("it serves the demo's lake, with its script and its style", async () => {
    await succeed(project, join(project, 'node_modules/.bin/airlake'), 'demo');
    const words = ['serve', '--port', '0', '--lake', 'airlake-demo/lake'];
    const child = spawn(join(project, 'node_modules/.bin/airlake'), words, { cwd: project });
    const exit = once(child, 'exit');
    try {
      const [address] = await Promise.race([once(child.stdout, 'data'), exit]);
      const at = (path: string) => get(new URL(path, String(address).trim()).href);
      const reply = await at('/reports/punctuality?from=ORD&by=month');
      expect(cellsOf(reply).map(([month]) => month)).toEqual(['2024-01', '2024-02', '2024-03']);
      const assets = reply.text.match(/\/assets\/[^"]+/g);
      expect(await Promise.all(assets.map(async (path) => (await at(path)).status))).toEqual([200, 200]);
    } finally {
      child.kill('SIGINT');
    }
    expect(await exit).toEqual([0, null]);
  });

  test('a strict TypeScript program uses the lake and the construct', async () => {
    const { peerDependencies, devDependencies } = require('../../package.json');
    const wanted = { ...peerDependencies, '@types/node': devDependencies['@types/node'] };
    await succeed(
      project,
      'npm',
      'install',
      '--prefer-offline',
      ...Object.entries(wanted).map((entry) => entry.join('@')),
    );
    const program = `
      import { asObjects, openLake } from 'airlake';
      import { Airlake } from 'airlake/cdk';
      import { App, Stack } from 'aws-cdk-lib';

      const lake = openLake('own-lake');
      await lake.ingest(['node_modules/airlake/sample/airports.dat']);
      const [first] = asObjects(await lake.report('airports-per-country', { top: 1 }));

      const app = new App({ outdir: 'assembly' });
      const { analytics } = new Airlake(new Stack(app, 'Mine'), 'Aviation', { name: 'my-lake' });
      app.synth();
      console.log(first?.country, analytics.database);

      // @ts-expect-error The settings are typed.
      export const wrong = (stack: Stack) => new Airlake(stack, 'Wrong', { keepData: 'no' });`;
    file('main.mts', program, project);
    const flags = [
      '--strict',
      '--module',
      'nodenext',
      '--target',
      'es2023',
      '--types',
      'node',
      '--skipLibCheck',
    ];
    await succeed(project, join(PACKAGE_ROOT, 'node_modules/.bin/tsc'), ...flags, 'main.mts');
    expect((await succeed(project, process.execPath, 'main.mjs')).out).toBe('United States my_lake\n');
    expect(
      filesUnder(join(project, 'assembly')).filter((name) => name.endsWith('libduckdb.so')),
    ).toHaveLength(1);
  });
});

test('from a git URL, the command runs the demo and the main job', async () => {
  await expectMainJobToRun(await projectWith(`git+${pathToFileURL(PACKAGE_ROOT)}`));
});

test("DuckDB's Linux binding can be fetched, as a deploy from macOS or Windows does", () => {
  expect(readdirSync(fetchLinuxBinding(newFolder()))).toEqual(
    expect.arrayContaining(['duckdb.node', 'libduckdb.so']),
  );
});
