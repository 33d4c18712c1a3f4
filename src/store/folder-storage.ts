import { randomUUID } from 'node:crypto';
import { constants } from 'node:fs';
import {
  chmod,
  copyFile,
  link,
  mkdir,
  open,
  readdir,
  readFile,
  rename,
  rm,
  rmdir,
  stat,
  writeFile,
} from 'node:fs/promises';
import { dirname, join, relative, sep } from 'node:path';
import { systemCodeOf } from '../shared/errors.js';
import { fingerprint } from '../shared/fingerprint.js';
import { type Storage, type StoredObject, WriteConflict } from './storage.js';

async function unlessMissing<T>(action: Promise<T>): Promise<T | undefined> {
  try {
    return await action;
  } catch (error) {
    if (systemCodeOf(error) === 'ENOENT') return undefined;
    throw error;
  }
}

export class FolderStorage implements Storage {
  constructor(readonly root: string) {}

  locationOf(key: string): string {
    return join(this.root, key);
  }

  async list(prefix: string): Promise<StoredObject[]> {
    const folder = this.locationOf(prefix);
    const entries = (await unlessMissing(readdir(folder, { withFileTypes: true }))) ?? [];
    const found = entries.map(async (entry): Promise<StoredObject[]> => {
      const key = relative(this.root, join(folder, entry.name)).replaceAll(sep, '/');
      if (entry.isDirectory()) return this.list(`${key}/`);
      const stats = await unlessMissing(stat(this.locationOf(key)));
      return stats
        ? [{ key, bytes: stats.size, modified: stats.mtime, version: `${stats.ino}-${stats.mtimeMs}` }]
        : [];
    });
    return (await Promise.all(found)).flat();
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
    await mkdir(dirname(this.locationOf(key)), { recursive: true });
    await rename(path, this.locationOf(key));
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
    await mkdir(dirname(this.locationOf(to)), { recursive: true });
    await link(this.locationOf(from), this.locationOf(to)).catch(() =>
      this.copyIn(this.locationOf(from), to),
    );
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

  private async viaTemporary(key: string, fill: (temporary: string) => Promise<void>): Promise<void> {
    const temporary = this.locationOf(`${TEMPORARY_FOLDER}/${randomUUID()}`);
    await mkdir(dirname(temporary), { recursive: true });
    try {
      await fill(temporary);
      await this.moveIn(temporary, key);
    } finally {
      await rm(temporary, { force: true });
    }
  }
}

/** Files on their way in. It is inside the lake so that the last step is a rename. */
export const TEMPORARY_FOLDER = '.incoming';
