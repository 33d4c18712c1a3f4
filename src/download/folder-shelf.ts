import { lstat, readdir, readFile, rename, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { systemCodeOf } from '../shared/errors.js';
import type { DownloadRecord, Shelf } from './shelf.js';

function unlessMissing(error: unknown): undefined {
  if (systemCodeOf(error) !== 'ENOENT') throw error;
}

/** A user's folder. */
export class FolderShelf implements Shelf {
  /** It has the records too. It is hidden, so that nothing in it is ever ingested. */
  readonly workFolder: string;

  constructor(private readonly folder: string) {
    this.workFolder = join(folder, '.airlake-downloads');
  }

  async list(): Promise<Map<string, number>> {
    const files = new Map<string, number>();
    for (const name of (await readdir(this.folder).catch(unlessMissing)) ?? []) {
      const stats = await lstat(join(this.folder, name)).catch(unlessMissing);
      if (stats) files.set(name, stats.mtimeMs);
    }
    return files;
  }

  async fetch(name: string): Promise<string | undefined> {
    const path = join(this.folder, name);
    return (await lstat(path).catch(unlessMissing)) && path;
  }

  moveIn(path: string, name: string): Promise<void> {
    return rename(path, join(this.folder, name));
  }

  /** A damaged record is as good as none. */
  recordOf(name: string): Promise<DownloadRecord | undefined> {
    return readFile(join(this.workFolder, `${name}.json`), 'utf8')
      .then(JSON.parse)
      .catch(() => undefined);
  }

  record(name: string, record: DownloadRecord): Promise<void> {
    return writeFile(join(this.workFolder, `${name}.json`), JSON.stringify(record));
  }
}
