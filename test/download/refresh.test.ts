import { mkdirSync, readFileSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { updateFeed } from '../../src/aws/scheduled-download.js';
import { FEEDS, planFeed } from '../../src/download/feeds.js';
import { FolderShelf } from '../../src/download/folder-shelf.js';
import { parsePartition, partitionOf, periodLabel } from '../../src/schema/period.js';
import { SILENT } from '../../src/shared/observer.js';
import { FolderStorage } from '../../src/store/folder-storage.js';
import { emptyManifest } from '../../src/store/manifest.js';
import { airlake } from '../support/cli.js';
import { file, newFolder, zipOf } from '../support/files.js';
import { segments } from '../support/rows.js';
import { monthsAgo, t100Form } from './publisher.js';

const periodOf = (label: string) => parsePartition(label.length === 4 ? `${label}-0` : label);
const ago = (...counts: number[]) => counts.map(monthsAgo);
const allOut = (...counts: number[]) => Object.fromEntries(ago(...counts).map((month) => [month, 100]));

describe('in June 2026, what is missing', () => {
  const quarterly = {
    ...FEEDS.t100,
    publisher: {
      ...FEEDS.t100.publisher,
      each: ['quarter'],
      fileOf: (period) => ({ fileName: `t100-${periodLabel(period)}.zip`, address: { url: '' } }),
    },
  };
  test.each([
    [
      'from nothing: twelve months',
      [],
      [],
      '2025-06 2025-07 2025-08 2025-09 2025-10 2025-11 2025-12 2026-01 2026-02 2026-03 2026-04 2026-05',
    ],
    ['gaps, and nothing before the first', ['2025-12', '2026-02', '2026-04'], [], '2026-01 2026-03 2026-05'],
    ['not the years since an old one', ['2008-01', '2025'], [], '2026-01 2026-02 2026-03 2026-04 2026-05'],
    [
      "not the months of a year's file",
      ['2008-01'],
      ['t100-2025.zip', 't100-2026-02.zip'],
      '2026-01 2026-03 2026-04 2026-05',
    ],
    [
      "the months after a year's file that the lake shows to end early",
      ['2026-01', '2026-02'],
      ['t100-2026.zip'],
      '2026-03 2026-04 2026-05',
    ],
    ['quarters that have ended', ['2025-01'], ['t100-2025-Q3.zip'], '2025-Q2 2025-Q4 2026-Q1', quarterly],
  ])('%s', async (...[, loaded, files, expected, offer = FEEDS.t100]) => {
    const folder = newFolder();
    for (const name of files) file(name, '', folder);
    const settings = { loaded: loaded.map(periodOf), now: new Date('2026-06-15') };
    const { missing } = await planFeed(offer, new FolderShelf(folder), settings);
    expect(missing.map(({ download }) => periodLabel(download.period)).join(' ')).toBe(expected);
  });
});

describe('the schedule', () => {
  async function schedule(passengers, ...loaded: string[]) {
    const bts = await t100Form(passengers);
    const storage = new FolderStorage(newFolder());
    const partitions = Object.fromEntries(loaded.map((month) => [partitionOf(periodOf(month)), {}]));
    const job = {
      ...{ storage, scratch: newFolder(), observer: SILENT, mirror: bts.origin, firstPauseMs: 1 },
      manifest: { ...emptyManifest(), tables: { segments: partitions } },
    };
    const run = async (daysLater = 0) => {
      const { fetched, problems } = await updateFeed(FEEDS.t100, {
        ...job,
        now: new Date(Date.now() + daysLater * 864e5),
      });
      return { fetched: fetched.map((key) => key.slice(-11, -4)), problems, asked: bts.takeAsked() };
    };
    return { ...bts, storage, run };
  }

  test('fills a gap, stops at the first month that is not out, and does not bring back one that was removed', async () => {
    const { run, storage } = await schedule(allOut(6, 4), ...ago(7, 5));
    expect(await run()).toEqual({ fetched: ago(6, 4), problems: [], asked: ago(6, 4, 3) });
    await storage.delete([`raw/downloads/t100-${monthsAgo(6)}.zip`]);
    expect(await run()).toEqual({ fetched: [], problems: [], asked: ago(3) });
  });

  test('looks again after two weeks, a few files a run, and writes only one whose content changed', async () => {
    const { run, storage, passengers } = await schedule(allOut(6, 5, 4, 3, 2, 1), monthsAgo(7));
    await run();
    const before = await storage.list('raw/');
    passengers[monthsAgo(5)] = 102;
    // The clock may pass the end of a month, which adds one to ask for.
    const checkedAfter = async (days) => (await run(days)).asked.filter((month) => month in passengers);
    expect(await checkedAfter(13)).toEqual([]);
    expect(await checkedAfter(15)).toEqual(ago(6, 5, 4, 3));
    expect((await checkedAfter(15)).slice(0, 2)).toEqual(ago(2, 1));
    const written = (await storage.list('raw/')).filter(
      ({ version }) => !before.some((old) => old.version === version),
    );
    expect(written.map(({ key }) => key)).toEqual([`raw/downloads/t100-${monthsAgo(5)}.zip`]);
  });

  test('reports a month that fails, a gap that is not there and a month long overdue, and goes on', async () => {
    const { run } = await schedule({ ...allOut(8), [monthsAgo(9)]: 'error' }, ...ago(12, 10));
    expect(await run()).toMatchObject({
      fetched: ago(8),
      problems: [
        expect.stringContaining(monthsAgo(11)),
        expect.stringMatching(/status 400.*upload it to raw/),
      ],
    });
    const moved = await schedule({}, monthsAgo(10));
    expect((await moved.run()).problems).toEqual([expect.stringContaining(monthsAgo(9))]);
  });
});

describe('the command', () => {
  async function command(passengers) {
    const bts = await t100Form(passengers);
    const out = newFolder();
    const download = async (...words) => ({
      ...(await airlake(['download', 't100', ...words, '--out', out, '--mirror', bts.origin])),
      asked: bts.takeAsked(),
    });
    return { ...bts, out, download };
  }

  test('--refresh fills gaps and replaces what was revised, and the lake then has the revised figures', async () => {
    const { download, out, passengers } = await command(allOut(3, 2, 1));
    for (const month of ago(3, 1)) await download(month);
    const lake = join(newFolder(), 'lake');
    await airlake(['ingest', out, '--lake', lake]);
    const unchanged = () => statSync(join(out, `t100-${monthsAgo(1)}.zip`)).ctimeMs;
    const before = unchanged();
    passengers[monthsAgo(3)] = 102;
    expect(await download('--refresh')).toMatchObject({
      status: 0,
      asked: ago(2, 3, 1),
      err: expect.stringMatching(/which had changed.*unchanged/s),
    });
    expect(unchanged()).toBe(before);
    await airlake(['ingest', out, '--lake', lake]);
    const { out: total } = await airlake([
      'sql',
      'select sum(passengers) n from segments',
      '--format',
      'csv',
      '--lake',
      lake,
    ]);
    expect(total).toBe('n\n302\n');
  });

  test("--refresh leaves a settled year alone, and asks for none of its file's months", async () => {
    const { download } = await command({ 2018: 100 });
    await download('2018');
    expect(await download('2018', '--refresh')).toMatchObject({
      asked: [],
      err: expect.stringContaining('too old'),
    });
    expect(await download('2018-03', '--refresh')).toMatchObject({ status: 0, asked: [] });
  });

  test('it replaces no file but its own, unedited', async () => {
    const { download, out, passengers } = await command({ 2016: 1, 2017: 1, 2018: 1, 2019: 1 });
    await download('2018');
    const same = segments({ YEAR: 2018, PASSENGERS: 1 });
    const own = {
      '.partial/notes.txt': Buffer.from('mine'),
      't100-2016.zip': Buffer.from('mine'),
      't100-2017.zip': await zipOf({ 'T.csv': segments({ YEAR: 2017, PASSENGERS: 5 }) }),
      't100-2018.zip': await zipOf({ 'T.csv': same, 'notes.txt': 'mine' }),
    };
    for (const [name, content] of Object.entries(own)) file(name, content, out);
    mkdirSync(join(out, 't100-2019.zip'));
    for (const revised of [1, 2]) {
      passengers[2018] = revised;
      const { status, err } = await download('2016..2019', '--force');
      expect([status, err.match(/Left \S+ as it is/g).length]).toEqual([1, 4]);
    }
    for (const [name, content] of Object.entries(own)) expect(readFileSync(join(out, name))).toEqual(content);
  });

  test('a download that has no record is known again by its content', async () => {
    const { download, out, passengers } = await command({ 2018: 1 });
    await download('2018');
    rmSync(join(out, '.airlake-downloads'), { recursive: true });
    expect((await download('2018', '--force')).err).toContain('unchanged');
    passengers[2018] = 2;
    expect(await download('2018', '--force')).toMatchObject({
      status: 0,
      err: expect.stringContaining('had changed'),
    });
  });
});
