import { createWriteStream } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import type { Entry } from 'yauzl';

const NAME = Buffer.from('member');
const ZIP64_VERSION = 45;
const SEE_ZIP64 = 0xffffffff;
/** The flags that belong to the method of compression. */
const METHOD_FLAGS = 0b110;

/** Little-endian numbers, each with its width in bytes. */
function packed(...numbers: [bytes: number, value: number][]): Buffer {
  return Buffer.concat(
    numbers.map(([bytes, value]) => {
      const all = Buffer.alloc(8);
      all.writeBigUInt64LE(BigInt(value));
      return all.subarray(0, bytes);
    }),
  );
}

/**
 * Writes one member's packed bytes as a zip of its own. 7-Zip can then unpack it without being told a name,
 * which may repeat, be in any encoding or lead out of the folder.
 */
export async function writeLoneZip(
  entry: Entry,
  content: AsyncIterable<Buffer>,
  path: string,
): Promise<void> {
  const sizes = packed([2, 1], [2, 16], [8, entry.uncompressedSize], [8, entry.compressedSize]);
  const described = packed(
    [2, ZIP64_VERSION],
    [2, entry.generalPurposeBitFlag & METHOD_FLAGS],
    [2, entry.compressionMethod],
    [4, 0],
    [4, entry.crc32],
    [4, SEE_ZIP64],
    [4, SEE_ZIP64],
    [2, NAME.length],
    [2, sizes.length],
  );
  const local = Buffer.concat([packed([4, 0x04034b50]), described, NAME, sizes]);
  const directory = Buffer.concat([
    packed([4, 0x02014b50], [2, ZIP64_VERSION]),
    described,
    Buffer.alloc(14),
    NAME,
    sizes,
  ]);
  const start = local.length + entry.compressedSize;
  const zip64End = packed(
    [4, 0x06064b50],
    [8, 44],
    [2, ZIP64_VERSION],
    [2, ZIP64_VERSION],
    [8, 0],
    [8, 1],
    [8, 1],
    [8, directory.length],
    [8, start],
  );
  const locator = packed([4, 0x07064b50], [4, 0], [8, start + directory.length], [4, 1]);
  const end = packed([4, 0x06054b50], [4, 0], [2, 1], [2, 1], [4, directory.length], [4, SEE_ZIP64], [2, 0]);
  await pipeline(async function* (): AsyncGenerator<Buffer> {
    yield local;
    yield* content;
    yield Buffer.concat([directory, zip64End, locator, end]);
  }, createWriteStream(path));
}
