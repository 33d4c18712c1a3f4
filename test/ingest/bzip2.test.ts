import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { bunzip2 } from '../../src/ingest/unpack/bzip2.js';
import { splitBzip2 } from '../../src/ingest/unpack/bzip2-split.js';
import { LIMITS, UnpackAllowance } from '../../src/ingest/unpack/limits.js';
import { file, fixture, newFolder } from '../support/files.js';
import { refusalOf } from '../support/lake.js';

const ROWS = Array.from({ length: 130_000 }, (_, i) => `2024-03-01,AAA,BBB,${Math.floor(i / 1000)}\n`);
const TEXT = `FL_DATE,ORIGIN,DEST,OP_CARRIER_FL_NUM\n${ROWS.join('')}`;
/** `TEXT` through `bzip2 -1`. */
const packed = () => fixture('many-blocks.csv.bz2');

async function unpacked(bytes: Buffer) {
  const folder = newFolder();
  await bunzip2(
    file('x.bz2', bytes),
    join(folder, 'out'),
    new UnpackAllowance(bytes.length),
    () => undefined,
  );
  expect(readdirSync(folder).filter((name) => /\.\d+(\.bz2)?$/.test(name))).toEqual([]);
  return readFileSync(join(folder, 'out'), 'utf8');
}

afterEach(() => jest.restoreAllMocks());

test('a file of many blocks unpacks whole and in order', async () => {
  expect((await unpacked(packed())) === TEXT).toBe(true);
});

test.each([2, 3, 4, 5, 6, 7])('cut into %i streams, it has the same content', async (count) => {
  const parts = [...splitBzip2(packed(), count)];
  expect(parts).toHaveLength(count);
  expect((await Promise.all(parts.map(unpacked))).join('') === TEXT).toBe(true);
});

test('several streams in one file are not cut, and all of them are read', async () => {
  const twice = Buffer.concat([packed(), packed()]);
  expect([...splitBzip2(twice, 2)]).toEqual([]);
  expect((await unpacked(twice)) === TEXT + TEXT).toBe(true);
});

test('no flipped bit gives parts that leave out a block', () => {
  const size = (bytes: Buffer) => [...splitBzip2(bytes, 2)].reduce((sum, part) => sum + part.length, 0);
  const sizes = new Set(
    Array.from(packed(), (_, index) => {
      const damaged = packed();
      damaged[index] ^= 0x10;
      return size(damaged);
    }),
  );
  expect(sizes).toEqual(new Set([0, size(packed())]));
});

test.each([
  ['in its first part', (bytes: Buffer) => bytes.fill(0x55, 60, 62)],
  ['in its last part', (bytes: Buffer) => bytes.fill(0x55, bytes.length - 40, bytes.length - 38)],
  ['in its checksum', (bytes: Buffer) => bytes.fill(0x55, bytes.length - 3, bytes.length - 1)],
  ['by a cut', (bytes: Buffer) => bytes.subarray(0, bytes.length - 500)],
  ['by a gap', (bytes: Buffer) => Buffer.concat([bytes.subarray(0, 1000), bytes.subarray(1500)])],
])('a file damaged %s is refused', async (_, damage) => {
  expect(await refusalOf('x.bz2', damage(packed()))).toMatch(/damaged or cut off/);
});

test('the limit on unpacked size holds for the parts together', async () => {
  jest.replaceProperty(LIMITS, 'unpackedBytes', TEXT.length - 1);
  expect(await refusalOf('x.bz2', packed())).toMatch(/unpacks to more than/);
});
