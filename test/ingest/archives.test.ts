import { existsSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { gzipSync } from 'node:zlib';
import { pack } from 'tar-stream';
import { LIMITS } from '../../src/ingest/unpack/limits.js';
import { airlake } from '../support/cli.js';
import { file, filesUnder, fixture, lines, newFolder, zipOf } from '../support/files.js';
import { lakeWith, refusalOf, TestLake } from '../support/lake.js';
import { airports, flights, segments } from '../support/rows.js';

const TWO_FLIGHTS = lines('FL_DATE,ORIGIN,DEST', '2024-03-01,AAA,BBB', '2024-03-02,BBB,AAA');
const MANY = flights(...Array.from({ length: 3000 }, (_, i) => ({ OP_CARRIER_FL_NUM: i })));

/** A member whose content is null is a link. */
function tarOf(members: Record<string, string | Buffer | null>) {
  const tar = pack();
  tar.entry({ name: './', type: 'directory' });
  for (const [name, content] of Object.entries(members)) {
    if (content === null) tar.entry({ name, type: 'symlink', linkname: 'f.csv' });
    else tar.entry({ name }, content);
  }
  tar.finalize();
  return buffer(tar);
}

afterEach(() => jest.restoreAllMocks());

test('the same content under any name or packing counts once', async () => {
  const lake = new TestLake();
  const { loaded, skipped } = await lake.add({
    '-a [1]*.bz2': fixture('two-flights.csv.bz2'),
    'parallel.bz2': fixture('two-streams.csv.bz2'),
    'x.xz': fixture('two-flights.csv.xz'),
    'x.zst': fixture('two-flights.csv.zst'),
    'x.tar': await tarOf({ 'f.csv': TWO_FLIGHTS }),
    'x.tgz': gzipSync(await tarOf({ 'f.xz': fixture('two-flights.csv.xz') })),
    'plain.gz': TWO_FLIGHTS,
    'packed.csv': gzipSync(TWO_FLIGHTS),
    'nested.zip': await zipOf({ 'in/f.csv.gz': gzipSync(TWO_FLIGHTS) }),
  });
  expect([loaded.length, skipped.length]).toEqual([1, 8]);
  expect(await lake.column('select count(*) from flights')).toEqual([2]);
});

test('every table in a zip loads, and what describes them is passed over', async () => {
  const lake = new TestLake();
  const asides = {
    'readme.html': '<html>Hello',
    'Fields.csv': 'SYS_FIELD_NAME,FIELD_DESC\nYEAR,Year\n',
    '__MACOSX/._f.csv': '\0\x05',
    'MASTER.txt': 'N-NUMBER,NAME\n',
  };
  const outcome = await lake.add({
    'all.zip': await zipOf({
      'f.csv': flights({}),
      ...asides,
      'x/s.csv': segments({}),
      'odd.csv': 'a,b\n1,2\n',
    }),
  });
  expect(outcome.loaded.map(({ source }) => source.name)).toEqual(['all.zip:f.csv', 'all.zip:x/s.csv']);
  expect(outcome.passedOver.map(({ member }) => member)).toEqual(Object.keys(asides));
  expect(outcome.refused.map(({ name }) => name)).toEqual(['all.zip:odd.csv']);
});

test('every table in a .tar.gz loads, and a link in it is not followed', async () => {
  const members = { './a/f.csv': MANY, 'a/._f.csv': '\0\x05', 'link.csv': null, 's.csv': segments({}) };
  const { loaded, passedOver, refused } = await new TestLake().add({
    'all.tar.gz': gzipSync(await tarOf(members)),
  });
  expect(loaded.map(({ source, rows }) => [source.name, rows.stored])).toEqual([
    ['all.tar.gz:a/f.csv', 3000],
    ['all.tar.gz:s.csv', 1],
  ]);
  expect([passedOver.map(({ member }) => member), refused]).toEqual([['a/._f.csv', 'link.csv'], []]);
});

test('a Deflate64 zip loads', async () => {
  // 7-Zip made it of a hundred flights with each number from 0 to 29.
  const lake = await lakeWith({ 'x.zip': fixture('deflate64.zip') });
  expect(await lake.rows('select count(*) as n, sum(flight_number::int) as total from flights')).toEqual([
    { n: 3000, total: 43_500 },
  ]);
});

test('Zstandard frames that follow each other are one file', async () => {
  const frame = fixture('two-flights.csv.zst');
  const lake = await lakeWith({ 'x.zst': Buffer.concat([frame, frame]) });
  expect(await lake.column('select count(*) from flights')).toEqual([4]);
});

describe('a damaged archive is refused whole', () => {
  const cut = (bytes: Buffer) => bytes.subarray(0, bytes.length - 12);

  test.each([
    ['a cut-off gzip', async () => cut(gzipSync(MANY))],
    ['a cut-off bzip2', async () => cut(fixture('two-flights.csv.bz2'))],
    ['a cut-off xz', async () => cut(fixture('two-flights.csv.xz'))],
    ['a cut-off Zstandard', async () => cut(fixture('two-flights.csv.zst'))],
    ['a Zstandard with a flipped byte', async () => fixture('two-flights.csv.zst').fill(0x55, 40, 41)],
    ['a Deflate64 zip with a flipped byte', async () => fixture('deflate64.zip').fill(0x55, 140, 141)],
    ['a tar cut inside a member', async () => (await tarOf({ 'f.csv': MANY })).subarray(0, 5120)],
    [
      'a tar cut between members',
      async () => (await tarOf({ 'f.csv': TWO_FLIGHTS, 'g.csv': MANY })).subarray(0, 1536),
    ],
    ['a cut-off zip', async () => cut(await zipOf({ 'f.csv': MANY }))],
    ['a bzip2 with a flipped byte', async () => fixture('two-flights.csv.bz2').fill(0x55, 40, 41)],
    [
      'a zip whose second member has a wrong checksum',
      async () => {
        const zip = await zipOf({ 's.csv': segments({}), 'f.csv': MANY }, { compress: false });
        zip.write('CCC', zip.lastIndexOf('BBB'));
        return zip;
      },
    ],
  ])('%s', async (_, make) => {
    expect(await refusalOf('x', await make())).toMatch(/damaged or cut off.*Download it again/);
  });

  test('a zip with no data in it', async () => {
    expect(await refusalOf('x.zip', await zipOf({ 'readme.html': '<html>' }))).toMatch(
      /no data file; it holds only readme.html/,
    );
  });
});

test("a member's name never becomes a path", async () => {
  const zip = await zipOf({ 'xx/xx/xx/xx/out.csv': flights({}) });
  const lake = await lakeWith({
    'x.zip': Buffer.from(zip.toString('latin1').replaceAll('xx/xx/xx/xx/', '../../../../'), 'latin1'),
  });
  expect(await lake.sources()).toMatchObject([{ file: 'x.zip:../../../../out.csv', stored: 1 }]);
  expect(filesUnder(dirname(dirname(lake.location))).filter((name) => name.endsWith('out.csv'))).toEqual([]);
});

describe('limits', () => {
  test.each([
    ['gzip', async () => gzipSync(MANY)],
    ['zip', () => zipOf({ 'f.csv': MANY })],
    ['tar', () => tarOf({ 'f.csv': MANY })],
    ['xz', async () => fixture('two-flights.csv.xz')],
    ['Zstandard', async () => fixture('two-flights.csv.zst')],
    ['Deflate64 zip', async () => fixture('deflate64.zip')],
    ['bzip2', async () => fixture('two-flights.csv.bz2')],
  ])('unpacked size, in a %s', async (_, make) => {
    jest.replaceProperty(LIMITS, 'unpackedBytes', 50);
    expect(await refusalOf('x', await make())).toMatch(/unpacks to more than 50 B/);
  });

  test('members', async () => {
    const members = Object.fromEntries(
      Array.from({ length: LIMITS.archiveMembers + 1 }, (_, i) => [`m${i}`, '']),
    );
    expect(await refusalOf('x.zip', await zipOf(members, { compress: false }))).toMatch(
      /2,001 members; the limit is 2,000/,
    );
  });

  test('members of a tar', async () => {
    jest.replaceProperty(LIMITS, 'archiveMembers', 2);
    expect(await refusalOf('x', await tarOf({ a: TWO_FLIGHTS, b: MANY }))).toMatch(
      /3 members; the limit is 2/,
    );
  });

  test('nesting', async () => {
    expect(await refusalOf('x', gzipSync(gzipSync(gzipSync(gzipSync(MANY)))))).toMatch(
      /nested more than 3 deep/,
    );
  });

  test('line length, within a small heap', async () => {
    const path = file(
      'long.gz',
      Buffer.concat([gzipSync(flights({})), ...Array(40).fill(gzipSync('x'.repeat(1e7)))]),
    );
    const { status, err } = await airlake(['ingest', path, '--lake', newFolder()], {
      nodeFlags: ['--max-old-space-size=200'],
    });
    expect([status, err]).toEqual([1, expect.stringContaining('line 3 is longer than 32 MB')]);
  });
});

test('a folder is read to any depth, without its clutter, the lake inside it or a link that loops', async () => {
  const folder = newFolder();
  file('2024/f.csv', flights({}), folder);
  file('a.dat', airports({ iata: 'AAA' }), folder);
  file('.DS_Store', '\0', folder);
  symlinkSync(folder, join(folder, 'again'));
  const lake = new TestLake(join(folder, 'lake'));
  await lake.ingest([folder]);
  expect(await lake.ingest([folder])).toMatchObject({
    loaded: [],
    refused: [],
    skipped: [{ name: '2024/f.csv' }, { name: 'a.dat' }],
  });
});

test('a path that does not exist makes no lake', async () => {
  const lake = new TestLake();
  expect((await lake.ingest(['nowhere.csv'])).refused).toEqual([
    { name: 'nowhere.csv', cause: expect.stringContaining('no such file') },
  ]);
  expect(existsSync(lake.location)).toBe(false);
});
