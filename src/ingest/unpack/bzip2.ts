import { createReadStream, createWriteStream } from 'node:fs';
import { readFile, realpath, rm, stat, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { Worker } from 'node:worker_threads';
import { THREADS } from '../../shared/concurrency.js';
import { isDiskFull } from '../../shared/errors.js';
import { PACKAGE_ROOT } from '../../shared/package-root.js';
import { splitBzip2 } from './bzip2-split.js';
import type { Bzip2Job, Bzip2Progress, Bzip2Report } from './bzip2-worker.js';
import type { UnpackAllowance } from './limits.js';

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
  const jobs = parts.length > 0 ? parts : [{ input: await realpath(input), output }];
  await decodeAll(jobs, ({ read, written }) => {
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
async function writeParts(input: string, output: string): Promise<Bzip2Job[]> {
  const parts: Bzip2Job[] = [];
  for (const stream of splitBzip2(await readFile(input), THREADS)) {
    const name = `${output}.${parts.length}`;
    await writeFile(`${name}.bz2`, stream);
    parts.push({ input: `${name}.bz2`, output: parts.length === 0 ? output : name });
  }
  return parts;
}

/** Stops every decoder as soon as one fails or `onProgress` throws. */
async function decodeAll(jobs: Bzip2Job[], onProgress: (total: Bzip2Progress) => void): Promise<void> {
  const script = join(PACKAGE_ROOT, 'dist/src/ingest/unpack/bzip2-worker.js');
  const workers = jobs.map((workerData) => new Worker(script, { workerData }));
  const progress = new Map<Worker, Bzip2Progress>();
  const total = (key: keyof Bzip2Progress): number =>
    [...progress.values()].reduce((sum, done) => sum + done[key], 0);
  try {
    await Promise.all(
      workers.map((worker) =>
        finished(worker, (done) => {
          progress.set(worker, done);
          onProgress({ read: total('read'), written: total('written') });
        }),
      ),
    );
  } finally {
    await Promise.all(workers.map((worker) => worker.terminate()));
  }
}

function finished(worker: Worker, onProgress: (done: Bzip2Progress) => void): Promise<void> {
  return new Promise((resolve, reject) => {
    worker.on('error', reject);
    worker.on('exit', () => reject(new Error('the decoder stopped early')));
    worker.on('message', (report: Bzip2Report) => {
      if ('status' in report) return report.status === 0 ? resolve() : reject(failureOf(report.errors));
      try {
        onProgress(report);
      } catch (error) {
        reject(error);
      }
    });
  });
}

function failureOf(errors: string[]): Error {
  const text = errors.join('\n');
  if (isDiskFull(text)) return new Error('no space left on device');
  return new Error(/ERROR: ([^:\n]+)/.exec(text)?.[1]?.trim().toLowerCase() ?? 'not readable as bzip2');
}
