import { constants, type Dirent, readdirSync, statSync } from 'node:fs';
import { chmod, copyFile, link, mkdir, open, readFile, rename, rm, rmdir, writeFile } from 'node:fs/promises';
import { dirname, join, relative, sep } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { systemCodeOf } from '../shared/errors.js';
import { fingerprint } from '../shared/fingerprint.js';
import { withTemporaryPath } from '../shared/scratch.js';
import { INCOMING } from './own-keys.js';
import { type Storage, type StoredObject, WriteConflict } from './storage.js';

/** Between turns the process answers signals and renews its lease. */
const FOLDERS_A_TURN = 200;

function entriesOf(folder: string): Dirent[] {
  try {
    return readdirSync(folder, { withFileTypes: true });
  } catch (error) {
    if (['ENOENT', 'ENOTDIR'].includes(systemCodeOf(error) ?? '')) return [];
    throw error;
  }
}

async function unlessMissing<T>(action: Promise<T>): Promise<T | undefined> {
  try {
    return await action;
  } catch (error) {
    if (systemCodeOf(error) === 'ENOENT') return undefined;
    throw error;
  }
}

export class FolderStorage implements Storage {
  constructor(
    readonly root: string,
    private readonly temporaryFolder: string = join(root, INCOMING),
  ) {}

  locationOf(key: string): string {
    return join(this.root, key);
  }

  /** Waiting for each of thousands of small calls would take five times as long as the calls do. */
  async list(prefix: string): Promise<StoredObject[]> {
    const found: StoredObject[] = [];
    const folders = [relative(this.root, this.locationOf(prefix)).replaceAll(sep, '/')];
    for (const [index, folder] of folders.entries()) {
      for (const entry of entriesOf(this.locationOf(folder))) {
        const key = folder === '' ? entry.name : `${folder}/${entry.name}`;
        if (entry.isDirectory()) folders.push(key);
        else {
          const stats = statSync(this.locationOf(key), { throwIfNoEntry: false });
          if (stats)
            found.push({
              key,
              bytes: stats.size,
              modified: stats.mtime,
              version: `${stats.ino}-${stats.mtimeMs}`,
            });
        }
      }
      if ((index + 1) % FOLDERS_A_TURN === 0) await setImmediate();
    }
    return found.sort((a, b) => (a.key < b.key ? -1 : 1));
  }

  async read(key: string): Promise<{ text: string; version: string } | undefined> {
    const text = await unlessMissing(readFile(this.locationOf(key), 'utf8'));
    return text === undefined ? undefined : { text, version: fingerprint(text) };
  }

  /** A folder has no atomic compare-and-swap. The lease keeps writers apart; this catches one that outlived it. */
  async write(key: string, text: string, replaces?: string | null): Promise<void> {
    await this.viaTemporary(key, async (temporary) => {
      await writeFile(temporary, text);
      if (replaces !== undefined && ((await this.read(key))?.version ?? null) !== replaces)
        throw new WriteConflict(key);
    });
  }

  async moveIn(path: string, key: string): Promise<void> {
    // Without this a power cut could leave a manifest that names files whose bytes never reached the disk.
    const file = await open(path, 'r+');
    await file.sync().finally(() => file.close());
    await this.place(path, key);
  }

  /** Stores a copy of a file that is not ours to move or link. */
  async copyIn(path: string, key: string): Promise<void> {
    await this.viaTemporary(key, async (temporary) => {
      await copyFile(path, temporary, constants.COPYFILE_FICLONE);
      await chmod(temporary, 0o644);
    });
  }

  /** Data files never change, so a hard link serves and takes no space. */
  async copy(from: string, to: string): Promise<void> {
    const destination = this.destinationOf(to);
    await mkdir(dirname(destination), { recursive: true });
    await link(this.locationOf(from), destination).catch(() => this.copyIn(this.locationOf(from), to));
  }

  async fetch(key: string): Promise<string> {
    return this.locationOf(key);
  }

  async delete(keys: string[]): Promise<void> {
    for (const key of keys) {
      await rm(this.locationOf(key), { force: true });
      // Top folders stay, because another process may be about to write in them.
      for (let folder = dirname(key); folder.includes('/'); folder = dirname(folder)) {
        if (
          await rmdir(this.locationOf(folder)).then(
            () => false,
            () => true,
          )
        )
          break;
      }
    }
  }

  /** Where a file that is being stored goes. */
  protected destinationOf(key: string): string {
    return this.locationOf(key);
  }

  protected async place(path: string, key: string): Promise<void> {
    const destination = this.destinationOf(key);
    await mkdir(dirname(destination), { recursive: true });
    await rename(path, destination);
  }

  private async viaTemporary(key: string, fill: (temporary: string) => Promise<void>): Promise<void> {
    await mkdir(this.temporaryFolder, { recursive: true });
    await withTemporaryPath(this.temporaryFolder, async (temporary) => {
      await fill(temporary);
      await this.moveIn(temporary, key);
    });
  }
}
