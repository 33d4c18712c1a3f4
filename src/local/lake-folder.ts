import { readdir, rm, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { systemCodeOf, UserError } from '../shared/errors.js';
import type { Observer } from '../shared/observer.js';
import { withScratch } from '../shared/scratch.js';
import { type Catalog, howToRebuild, ManifestCatalog } from '../store/catalog.js';
import { FolderStorage } from '../store/folder-storage.js';
import { whileLeased } from '../store/lease.js';
import { allKeys, emptyManifest, type Manifest } from '../store/manifest.js';
import {
  INCOMING,
  isPartOfLake,
  LAKE_FOLDERS,
  MANIFEST_KEY,
  TEMPORARY_NAME,
  WORK,
} from '../store/own-keys.js';
import { keptKeys } from '../store/raw-copies.js';
import { StagedStorage } from '../store/staged-storage.js';
import type { FolderWriter } from './local-ingest.js';

/** A waiting writer's claim passes through the incoming folder too, but only for a moment. */
const ABANDONED_AFTER_MS = 60_000;

/** A folder that holds a lake, perhaps among a user's own files. */
export class LakeFolder {
  readonly storage: FolderStorage;
  private readonly catalog: ManifestCatalog;

  constructor(
    private readonly root: string,
    private readonly observer: Observer,
  ) {
    this.storage = new FolderStorage(root);
    this.catalog = new ManifestCatalog(this.storage);
  }

  /** Undefined if the folder has no manifest. */
  find(): Promise<Manifest | undefined> {
    return this.catalog.load().catch((error: unknown) => {
      if (systemCodeOf(error) === 'EISDIR') throw this.inTheWay(MANIFEST_KEY);
      if (systemCodeOf(error) !== 'ENOTDIR') throw error;
      throw new UserError(`${this.root} is a file, but a lake is a folder. Give --lake another path.`);
    });
  }

  /** Empty where no lake has been made. Throws where one has lost its manifest. */
  async load(): Promise<Manifest> {
    const manifest = await this.find();
    if (manifest) return manifest;
    const hasParts =
      (await keptKeys(this.storage)).length > 0 ||
      (await this.storage.list('converted/')).some(({ key }) => isPartOfLake(key));
    if (!hasParts) return emptyManifest();
    // A writer makes the manifest first, so it is looked for once more in case one has just started.
    const started = await this.find();
    if (started) return started;
    throw new UserError(
      `${this.storage.locationOf(MANIFEST_KEY)} is missing. ${howToRebuild(this.storage, false)}`,
    );
  }

  /** Runs `work` as the one writer. With `isRebuild` a missing manifest stays missing until `work` commits. */
  async write<T>(
    work: (writer: FolderWriter, current: Manifest) => Promise<T>,
    isRebuild = false,
  ): Promise<T> {
    const load = async (): Promise<Manifest> =>
      isRebuild ? ((await this.find()) ?? emptyManifest()) : this.load();
    await load();
    for (const folder of LAKE_FOLDERS) {
      const name = folder.slice(0, -1);
      if ((await stat(join(this.root, name)).catch(() => undefined))?.isDirectory() === false)
        throw this.inTheWay(name);
    }
    const { observer } = this;
    return whileLeased(this.storage, observer, async (confirmLease) => {
      const current = await load();
      if (!isRebuild && !(await this.find())) await this.catalog.publish(current);
      await this.clearAbandoned();
      return withScratch(this.storage.locationOf(WORK), (scratch) => {
        const storage = new StagedStorage(this.root, scratch);
        return work(
          { storage, catalog: switching(storage), observer, scratch, graceMs: 0, confirmLease },
          current,
        );
      });
    });
  }

  private inTheWay(name: string): UserError {
    return new UserError(
      `${join(this.root, name)} is not airlake's, but a lake needs that name. Move it, or give --lake another folder.`,
    );
  }

  private async clearAbandoned(): Promise<void> {
    for (const folder of [WORK, INCOMING]) {
      const names = await readdir(this.storage.locationOf(folder)).catch(() => []);
      for (const path of names
        .filter((name) => TEMPORARY_NAME.test(name))
        .map((name) => join(this.root, folder, name))) {
        const modified = (await stat(path).catch(() => undefined))?.mtimeMs ?? 0;
        if (folder === WORK || Date.now() - modified > ABANDONED_AFTER_MS)
          await rm(path, { recursive: true, force: true });
      }
    }
  }
}

/** A catalog whose publishing also moves the staged files in and the old ones out. */
function switching(storage: StagedStorage): Catalog {
  const catalog = new ManifestCatalog(storage);
  return {
    load: () => catalog.load(),
    async publish(next) {
      const current = allKeys((await catalog.load())?.tables ?? {});
      storage.prepareSwitch(current, [
        ...allKeys(next.tables),
        ...next.files.flatMap(({ rawKey }) => rawKey ?? []),
      ]);
      await catalog.publish(next);
    },
  };
}
