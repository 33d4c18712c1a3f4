import { mkdirSync, readdirSync, renameSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { parentPort, workerData } from 'node:worker_threads';
import SevenZip from '7z-wasm';

export interface SevenZipJob {
  /** A zip must have one member. */
  format: 'bzip2' | 'xz' | 'zstd' | 'zip';
  input: string;
  output: string;
}

export interface SevenZipProgress {
  read: number;
  written: number;
}

export type SevenZipReport = SevenZipProgress | { status: number; errors: string[] };

const REPORT_EVERY_BYTES = 4e6;

function report(message: SevenZipReport): void {
  parentPort?.postMessage(message);
}

async function decompress({ format, input, output }: SevenZipJob): Promise<void> {
  const errors: string[] = [];
  const sevenZip = await SevenZip({ print: () => undefined, printErr: (line) => errors.push(line) });
  const { FS, NODEFS } = sevenZip;
  const outputFolder = `${output}.d`;
  mkdirSync(outputFolder);
  for (const [mountPoint, root] of Object.entries({ '/in': dirname(input), '/out': outputFolder })) {
    FS.mkdir(mountPoint);
    FS.mount(NODEFS, { root }, mountPoint);
  }

  // 7-Zip has no progress callback here, so its file calls are counted.
  const done = { read: 0, written: 0 };
  let reported = 0;
  const { read, write } = FS;
  FS.read = (...call) => {
    const bytes = read(...call);
    done.read += bytes;
    return bytes;
  };
  FS.write = (...call) => {
    const bytes = write(...call);
    done.written += bytes;
    if (done.written - reported > REPORT_EVERY_BYTES) {
      reported = done.written;
      report(done);
    }
    return bytes;
  };

  // -spd: the name is not a wildcard.
  const status = Number(
    sevenZip.callMain(['e', `-t${format}`, '-y', '-bd', '-spd', '-o/out', `/in/${basename(input)}`]),
  );
  const [unpacked] = readdirSync(outputFolder);
  if (unpacked !== undefined) renameSync(join(outputFolder, unpacked), output);
  report({ status, errors });
}

void decompress(workerData as SevenZipJob);
