import { createReadStream, createWriteStream } from 'node:fs';
import { readFile, rm, stat, writeFile } from 'node:fs/promises';
import { pipeline } from 'node:stream/promises';
import { THREADS } from '../../shared/concurrency.js';
import { splitBzip2 } from './bzip2-split.js';
import type { UnpackAllowance } from './limits.js';
import { decodeAll, unpackOne } from './seven-zip.js';
import type { SevenZipJob } from './seven-zip-worker.js';

/** A file is split in memory. A year of flights is packed into about 120 MB. */
const LARGEST_TO_SPLIT = 200e6;

/** The WebAssembly decoder blocks its thread, so each part gets its own and the lease and progress bar stay alive. */
export async function bunzip2(
  input: string,
  output: string,
  allowance: UnpackAllowance,
  onProgress: (fraction: number) => void,
): Promise<void> {
  const packedBytes = (await stat(input)).size;
  const parts = packedBytes <= LARGEST_TO_SPLIT ? await writeParts(input, output) : [];
  if (parts.length === 0) return unpackOne({ format: 'bzip2', input, output }, allowance, onProgress);
  await decodeAll(parts, ({ read, written }) => {
    allowance.require(written);
    onProgress(Math.min(1, read / packedBytes));
  });
  for (const part of parts) {
    await rm(part.input);
    if (part.output === output) continue;
    await pipeline(
      createReadStream(part.output, { highWaterMark: 1 << 20 }),
      createWriteStream(output, { flags: 'a' }),
    );
    await rm(part.output);
  }
  allowance.spend((await stat(output)).size);
}

/** The first part unpacks to `output` itself, which spares copying it. */
async function writeParts(input: string, output: string): Promise<SevenZipJob[]> {
  const parts: SevenZipJob[] = [];
  for (const stream of splitBzip2(await readFile(input), THREADS)) {
    const name = `${output}.${parts.length}`;
    await writeFile(`${name}.bz2`, stream);
    parts.push({ format: 'bzip2', input: `${name}.bz2`, output: parts.length === 0 ? output : name });
  }
  return parts;
}
