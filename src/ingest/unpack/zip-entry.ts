import { createReadStream } from 'node:fs';
import { pipeline } from 'node:stream';
import { crc32, createInflateRaw } from 'node:zlib';
import type { Entry, ZipFile } from 'yauzl';

const STORED = 0;
/** yauzl's own streams pass on 16 kB at a time, which takes longer than the inflating. */
const CHUNK_BYTES = 1 << 20;

/** The bytes of a stored or deflated entry of the zip at `path`, checked against its size and checksum. */
export async function* bytesOfEntry(
  path: string,
  zip: ZipFile,
  entry: Entry,
  name: string,
): AsyncGenerator<Buffer> {
  const { fileDataStart: start } = await zip.readLocalFileHeaderPromise(entry, { minimal: true });
  let checksum = 0;
  let size = 0;
  if (entry.compressedSize > 0) {
    const packed = createReadStream(path, {
      start,
      end: start + entry.compressedSize - 1,
      highWaterMark: CHUNK_BYTES,
    });
    // An error reaches the loop through the last stream.
    const chunks: AsyncIterable<Buffer> =
      entry.compressionMethod === STORED
        ? packed
        : pipeline(packed, createInflateRaw({ chunkSize: CHUNK_BYTES }), () => undefined);
    for await (const chunk of chunks) {
      size += chunk.length;
      if (size > entry.uncompressedSize) throw new Error(`too many bytes in ${name}`);
      checksum = crc32(chunk, checksum);
      yield chunk;
    }
  }
  if (size < entry.uncompressedSize) throw new Error(`not enough bytes in ${name}`);
  if (checksum !== entry.crc32) throw new Error(`wrong checksum in ${name}`);
}
