import { createReadStream } from 'node:fs';
import { stat } from 'node:fs/promises';
import { buffer } from 'node:stream/consumers';
import { extract } from 'tar-stream';

const BLOCK_BYTES = 512;

export interface TarEntry {
  name: string;
  /** Absent for a link or a device. It must be read before the next entry is asked for. */
  content?: AsyncIterable<Buffer>;
}

/** Everything in a tar archive but its folders. `onEntry` is called for those too. */
export async function* entriesOfTar(path: string, onEntry: () => void): AsyncGenerator<TarEntry> {
  // Cut between two members, an archive would read as a whole one with fewer.
  const { size } = await stat(path);
  const lastBlock = await buffer(createReadStream(path, { start: Math.max(0, size - BLOCK_BYTES) }));
  if (lastBlock.some((byte) => byte !== 0)) throw new Error('no end mark');

  const packed = createReadStream(path, { highWaterMark: 1 << 20 });
  const entries = extract();
  packed.on('error', (error) => entries.destroy(error));
  packed.pipe(entries as unknown as NodeJS.WritableStream);
  try {
    for await (const entry of entries) {
      onEntry();
      const { name, type } = entry.header;
      const isFile = type === 'file' || type === 'contiguous-file';
      if (type !== 'directory')
        yield {
          name: name.replace(/^(\.\/)+/, ''),
          content: isFile ? (entry as AsyncIterable<Buffer>) : undefined,
        };
      entry.resume();
    }
  } finally {
    packed.destroy();
  }
}
