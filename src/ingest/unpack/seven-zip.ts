import { realpath, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import { isDiskFull } from '../../shared/errors.js';
import { PACKAGE_ROOT } from '../../shared/package-root.js';
import type { UnpackAllowance } from './limits.js';
import type { SevenZipJob, SevenZipProgress, SevenZipReport } from './seven-zip-worker.js';

/** Unpacks one file with 7-Zip, on a thread of its own. */
export async function unpackOne(
  job: SevenZipJob,
  allowance: UnpackAllowance,
  onProgress: (fraction: number) => void,
): Promise<void> {
  const { size } = await stat(job.input);
  await decodeAll([{ ...job, input: await realpath(job.input) }], ({ read, written }) => {
    allowance.require(written);
    onProgress(Math.min(1, read / size));
  });
  allowance.spend((await stat(job.output)).size);
}

/** Stops every decoder as soon as one fails or `onProgress` throws. */
export async function decodeAll(
  jobs: SevenZipJob[],
  onProgress: (total: SevenZipProgress) => void,
): Promise<void> {
  const script = join(PACKAGE_ROOT, 'dist/src/ingest/unpack/seven-zip-worker.js');
  const workers = jobs.map((workerData) => new Worker(script, { workerData }));
  const progress = new Map<Worker, SevenZipProgress>();
  const total = (key: keyof SevenZipProgress): number =>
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

function finished(worker: Worker, onProgress: (done: SevenZipProgress) => void): Promise<void> {
  return new Promise((resolve, reject) => {
    worker.on('error', reject);
    worker.on('exit', () => reject(new Error('the decoder stopped early')));
    worker.on('message', (report: SevenZipReport) => {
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
  return new Error(/ERROR: ([^:\n]+)/.exec(text)?.[1]?.trim().toLowerCase() ?? 'not readable');
}
