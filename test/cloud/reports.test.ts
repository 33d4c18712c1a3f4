import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { completeSettings } from '../../infra/settings.js';
import { DeployedLake } from '../../src/aws/deployed-lake.js';
import { TABLES } from '../../src/curate/tables.js';
import { asObjects } from '../../src/engines/engine.js';
import { filesNeeded } from '../../src/reports/availability.js';
import { bind } from '../../src/reports/bind.js';
import { allReports, findReport } from '../../src/reports/library.js';
import { QUERIES_AT_ONCE } from '../../src/reports/publication.js';
import { mapLimited } from '../../src/shared/concurrency.js';
import { SAMPLE_FOLDER } from '../../src/store/invented.js';
import { sharedLakes } from '../real/reference-lakes.js';
import { cellsOf, figuresOf, served } from '../serve/served.js';
import { airlake, execute } from '../support/cli.js';
import { expectToMatchCase, optionsOf, realPath, withRealData } from '../support/expected.js';
import { filesUnder, newFolder } from '../support/files.js';
import { TestLake } from '../support/lake.js';
import { TestStack } from './stack.js';

const FLIGHTS_IN_ALL_HISTORY = 234e6;
const MONTHS_IN_ALL_HISTORY = 470;

const stack = new TestStack('airlake');
beforeAll(async () => {
  process.env.CDK_VALIDATION = 'true';
  await stack.deploy();
  // Each event would start a run on the files so far, and build and publish all that follows from them.
  await stack.switchRule('OnChange', false);
});

/** Every row and value of every saved query, on Trino and on DuckDB. `hasRows` may leave that open. */
async function expectEnginesToAgree(
  local: TestLake,
  hasRows: (name: string) => boolean | undefined,
  isWanted = (_name: string) => true,
) {
  const saved = await stack.savedQueries();
  expect(saved.map(({ Name }) => Name).sort()).toEqual(
    allReports()
      .map(({ name }) => name)
      .sort(),
  );
  const wanted = saved.filter((query) => isWanted(query.Name));
  const compare = async ({ Name, QueryString }) => {
    const [onTrino, onDuckDb] = await Promise.all([stack.query(QueryString), local.sql(QueryString)]);
    expect([Name, onTrino.columns.map(({ name }) => name)]).toEqual([
      Name,
      onDuckDb.columns.map(({ name }) => name),
    ]);
    expect([Name, onTrino.rows.map((row) => JSON.stringify(row))]).toEqual([
      Name,
      onDuckDb.rows.map((row) => JSON.stringify(row)),
    ]);
    expect([Name, onTrino.rows.length > 0]).toEqual([Name, hasRows(Name) ?? onDuckDb.rows.length > 0]);
  };
  await local.keptWarm(() => mapLimited(wanted, QUERIES_AT_ONCE, compare));
}

describe('right after the first deploy', () => {
  test('cfn-lint passes', async () => {
    // W3005 is about the dependencies that CDK itself spells out.
    const template = join(stack.assembly, 'airlake.template.json');
    expect(
      await execute(process.env.RIG_CFN_LINT, ['--ignore-checks', 'W3005', '--template', template]),
    ).toMatchObject({ out: '', status: 0 });
  });

  test('every table exists, with its comments', async () => {
    expect((await stack.query('show tables')).rows.flat().sort()).toEqual(
      TABLES.map(({ name }) => name).sort(),
    );
    expect((await stack.query('describe flights')).rows).toContainEqual([
      'diverted',
      'boolean',
      '',
      'The flight landed elsewhere.',
    ]);
  });

  test('every saved query runs and is empty', () => expectEnginesToAgree(new TestLake(), () => false));
});

describe('with the sample dropped into raw/', () => {
  const local = new TestLake();
  beforeAll(async () => {
    const names = readdirSync(SAMPLE_FOLDER).filter((entry) => !entry.startsWith('.'));
    for (const name of names) {
      if (name === names.at(-1)) await stack.switchRule('OnChange', true);
      await stack.put(name, readFileSync(join(SAMPLE_FOLDER, name)));
    }
    await local.ingest([SAMPLE_FOLDER]);
    await stack.settled();
  });

  test('every saved query gives the same rows on both engines', () =>
    expectEnginesToAgree(local, () => true));

  test.concurrent.each([
    [['report', 'trip', '--from', 'Portland', '--to', 'São Paulo']],
    [['report', 'trip', '--from', 'MSN', '--to', 'SYD', '--max-stops', '0']],
    [['report', 'trip', '--from', 'Madisom']],
    [['report', 'airports-in-country', '--country', "Cote d'Ivoire", '--format', 'geojson']],
    [['report', 'find-routes', '--from', 'chicago', '--codeshare', 'no', '--airline', 'x2', '--stops', '0']],
    [['report', 'nearest-airports', '--near', 'Boulder']],
    [['report', 'busiest-airports', '--month', 'all', '--top', 'all', '--format', 'json']],
    [['report', 'fleet', '--airport', 'QQQ']],
    [['report', 'trip', '--from', 'NYC', '--to', 'Heathrow']],
    [['report', 'reachable-cities', '--from', 'Portland, ME']],
    [['report', 'airports-in-country', '--country', 'UK']],
    [['report', 'airports-in-state', '--state', 'ME']],
    [['report', 'find-routes', '--airline', 'coral']],
    [
      [
        'report',
        'punctuality',
        '--from',
        'Chicago',
        '--carrier',
        'prairie',
        '--by',
        'route',
        '--period',
        '2024-Q1',
      ],
    ],
    [['report', 'punctuality', '--from', 'Chicgo']],
    [['report', 'best-time-to-fly', '--by', 'weekday', '--to', 'JFK+LGA']],
    [['report', 'delay-causes', '--by', 'month', '--period', '2023..2024-02']],
    [['report', 'traffic', '--by', 'month', '--period', 'all', '--to', 'London, UK']],
    [['report', 'traffic', '--by', 'year', '--period', 'all']],
    [['report', 'fares', '--from', 'Chicago', '--by', 'carrier', '--min-fare', '150']],
    [['report', 'city-fares', '--city', 'JFK', '--other-city', 'atlanta', '--quarter', '2024']],
    [['report', 'route-changes', '--period', '2023-Q2', '--since', '2024']],
    [['report', 'carrier-route-share', '--period', '2023-07..2024-06', '--carrier', 'X2']],
    [['report', 'busiest-airports', '--period', '2024-02..2024-03', '--carrier', 'x1']],
    [
      [
        'report',
        'market-competition',
        '--scope',
        'all',
        '--service',
        'scheduled',
        '--year',
        '2024',
        '--top',
        'all',
        '--format',
        'csv',
      ],
    ],
    [
      [
        'sql',
        "select flight_date, cancelled, '' as empty, cancellation_code, 2.5e0 as x from flights order by 1, 2, 4",
        '--format',
        'json',
      ],
    ],
    [['sql', 'drop table flights']],
    [['reports']],
    [['status', 'quality']],
    [['status', 'tables']],
  ])('%j prints the same as locally', async (words) => {
    const [there, here] = await Promise.all([
      stack.cli(...words),
      airlake([...words, '--lake', local.location]),
    ]);
    expect({ ...there, err: there.err.replace(/Athena scanned .*\n/, '') }).toEqual(here);
  });

  test('a report says what it scanned', async () => {
    expect((await stack.cli('report', 'hubs')).err).toContain('Athena scanned');
  });

  test('serve finds the same names, and gives an airport the same page', async () => {
    const answersOf = async (lake) => {
      const server = await served(lake);
      const page = await server.get('/airports/ORD');
      const kinds = ['airports', 'carrier', 'airline', 'country', 'state', 'fare-city'];
      const names = await Promise.all(
        kinds.map(async (kind) => (await server.get('/suggestions', { kind })).json()),
      );
      await server.stop();
      return { status: page.status, names, figures: figuresOf(page), cells: cellsOf(page) };
    };
    const here = await answersOf(local);
    expect(here.figures.length).toBeGreaterThan(4);
    expect(await answersOf(await DeployedLake.open(stack.name))).toEqual(here);
  });

  test('run fetches the same site and result files', async () => {
    const [there, here] = [newFolder(), newFolder()];
    expect(await stack.cli('run', '--out', there)).toMatchObject({
      status: 0,
      err: expect.stringContaining(`${allReports().length} unchanged`),
    });
    await local.publish(here);
    expect(filesUnder(there)).toEqual(filesUnder(here));
    // The overview lists sources in their order of arrival, and each page shows its saved query's comments.
    for (const name of filesUnder(here).filter((path) => /\.(csv|geojson|js)$|trip-finder/.test(path))) {
      expect([name, readFileSync(join(there, name), 'utf8')]).toEqual([
        name,
        readFileSync(join(here, name), 'utf8'),
      ]);
    }
  });
});

withRealData('with real files', () => {
  const [main, ...others] = sharedLakes();
  const local = new TestLake();
  // Publishing is tested on the sample, and would take most of the time here.
  beforeAll(async () => {
    await stack.stopPublishing();
    await stack.switchRule('OnChange', false);
  });

  function testCases({ cases }) {
    for (const expected of cases) {
      // A large report may need all of Trino's memory.
      const check = findReport(expected.report).large ? test : test.concurrent;
      check(`${expected.report} ${optionsOf(expected.params).join(' ')}`, async () => {
        const lake = await DeployedLake.open(stack.name);
        expectToMatchCase(asObjects(await lake.report(expected.report, expected.params)), expected);
      });
    }
  }

  async function replaceRawWith(inputs: string[]) {
    await stack.storage.delete((await stack.storage.list('raw/')).map(({ key }) => key));
    // In the same run a small look-up would be refused for taking the place of a large one.
    await stack.startRun();
    await stack.settled();
    const { status, err } = await stack.cli('ingest', ...inputs.map(realPath));
    if (status !== 0) throw new Error(err);
    await stack.settled();
  }

  describe(main.inputs.join(' + '), () => {
    beforeAll(async () => {
      await Promise.all([replaceRawWith(main.inputs), local.ingest(main.inputs.map(realPath))]);
    });

    // These files have one year of T-100, and so none to compare with.
    // A large report on every flight takes Trino minutes, so those are left to their reference cases.
    test('every other saved query gives the same rows on both engines', async () => {
      const manifest = await local.manifest();
      await expectEnginesToAgree(
        local,
        (name) => (filesNeeded(manifest, findReport(name)).length > 0 ? undefined : name !== 'route-changes'),
        (name) => findReport(name).large !== true,
      );
    });

    const scannedBy = async (report: string, given: Record<string, string>) => {
      const before = stack.engine.bytesScanned;
      await stack.query(bind(findReport(report), given).sql);
      return stack.engine.bytesScanned - before;
    };

    // February is a third of the flights. fleet reads little of them, and the aircraft look-ups whole.
    test.each([
      ['airport-days', 0.45],
      ['busiest-airports', 0.45],
      ['fleet', 0.75],
    ])('%s scans a named month only, and all history would stay under the cap', async (report, share) => {
      const all = await scannedBy(report, { month: 'all' });
      expect((await scannedBy(report, { month: '2008-02' })) / all).toBeLessThan(share);

      const [[flights]] = (await local.sql('select count(*) from flights')).rows;
      const gbOfAllHistory = (all / Number(flights)) * FLIGHTS_IN_ALL_HISTORY * 1e-9;
      expect(gbOfAllHistory).toBeLessThan(completeSettings({}).scanCapGb);
    });

    test.each(['punctuality', 'carrier-punctuality', 'best-time-to-fly', 'delay-causes'])(
      '%s scans the totals of the months named, and no flights',
      async (report) => {
        const [one, two, all] = [
          await scannedBy(report, { period: '2008-02' }),
          await scannedBy(report, { period: '2008-02..2008-03' }),
          await scannedBy(report, { period: 'all' }),
        ];
        // Names cost the same whatever the period, so what a month adds is the measure.
        const aMonth = (all - one) / 2;
        expect((two - one) / aMonth).toBeCloseTo(1, 0);
        expect(aMonth * MONTHS_IN_ALL_HISTORY).toBeLessThan(report === 'punctuality' ? 60e6 : 300e6);
      },
    );

    testCases(main);
  });

  for (const lake of others) {
    describe(lake.inputs.join(' + '), () => {
      beforeAll(() => replaceRawWith(lake.inputs));
      testCases(lake);
    });
  }
});
