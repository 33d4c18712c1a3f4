import { constants, createReadStream, createWriteStream } from 'node:fs';
import { access, chmod, copyFile, lstat, mkdir, realpath, rename, rm, stat } from 'node:fs/promises';
import { dirname } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { systemCodeOf } from './errors.js';
import { withTemporaryPath } from './scratch.js';

/** Across disks it is a copy, which others can see half done. */
export async function moveFile(from: string, to: string): Promise<void> {
  await rename(from, to).catch(async (error: unknown) => {
    if (systemCodeOf(error) !== 'EXDEV') throw error;
    await copyFile(from, to);
    await rm(from);
  });
}

/** Moves a finished file to where the user wants it. Whatever happens, that has the old content or all of the new. */
export async function putInPlace(from: string, to: string): Promise<void> {
  await mkdir(dirname(to), { recursive: true });
  const pour = (): Promise<void> => pipeline(createReadStream(from), createWriteStream(to));
  const old = await stat(to).catch(() => undefined);
  // A pipe, a device such as /dev/stdout, or a link to a file that is yet to be made.
  if (old ? !old.isFile() || /^\/(dev|proc)\/(?!shm)/.test(to) : await lstat(to).catch(() => false))
    return pour();
  const target = old ? await realpath(to) : to;
  const folder = dirname(target);
  if (old) {
    await access(to, constants.W_OK);
    await chmod(from, old.mode);
  }
  // A file may be writable in a folder that is not; if neither is, the error then names the file.
  if (await access(folder, constants.W_OK).catch(() => true)) return pour();
  await withTemporaryPath(folder, async (beside) => {
    await moveFile(from, beside);
    // A file that is mounted into a container cannot be replaced.
    await rename(beside, target).catch((error: unknown) =>
      systemCodeOf(error) === 'EBUSY' ? copyFile(beside, target) : Promise.reject(error),
    );
  });
}
