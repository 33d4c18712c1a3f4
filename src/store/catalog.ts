import { UserError } from '../shared/errors.js';
import { FORMAT_VERSION, type Manifest } from './manifest.js';
import { MANIFEST_KEY } from './own-keys.js';
import { type Storage, WriteConflict } from './storage.js';

export { MANIFEST_KEY };

/** On AWS, the manifest revision that Glue shows whole. While the two differ, a commit is being applied. */
export const GLUE_REVISION_KEY = 'glue-revision.json';

/** Says which files make up each table. Publishing is the moment at which readers see a change. */
export interface Catalog {
  /** Undefined where no lake has been made yet. */
  load(): Promise<Manifest | undefined>;
  /** Fails unless `next` follows the revision in place. */
  publish(next: Manifest): Promise<void>;
}

export class ManifestCatalog implements Catalog {
  constructor(private readonly storage: Storage) {}

  async load(): Promise<Manifest | undefined> {
    const stored = await this.storage.read(MANIFEST_KEY);
    return stored && this.parse(stored.text);
  }

  async publish(next: Manifest): Promise<void> {
    const current = await this.storage.read(MANIFEST_KEY);
    try {
      if (current && this.parse(current.text).revision !== next.revision - 1) throw new WriteConflict();
      await this.storage.write(MANIFEST_KEY, `${JSON.stringify(next, null, 1)}\n`, current?.version ?? null);
    } catch (error) {
      if (!(error instanceof WriteConflict)) throw error;
      throw new UserError(
        'Another writer changed the lake meanwhile, so this change was not applied. Run it again.',
      );
    }
  }

  private parse(text: string): Manifest {
    const location = this.storage.locationOf(MANIFEST_KEY);
    let manifest: Partial<Manifest> | null;
    try {
      manifest = JSON.parse(text);
    } catch {
      manifest = null;
    }
    if (typeof manifest?.format === 'number' && manifest.format > FORMAT_VERSION) {
      throw new UserError(
        `${location} is of format version ${manifest.format}, written by a newer airlake; ` +
          `this one reads up to version ${FORMAT_VERSION}. Upgrade airlake.`,
      );
    }
    if (!(Number(manifest?.format) >= 1) || !manifest?.sources || !manifest.files || !manifest.tables) {
      throw new UserError(
        `${location} is damaged or is not an airlake manifest. ${howToRebuild(this.storage)}`,
      );
    }
    return manifest as Manifest;
  }
}

export function howToRebuild(storage: Storage, hasManifest = true): string {
  const raw = storage.locationOf('raw');
  const first = hasManifest ? `move ${MANIFEST_KEY} away and ` : '';
  return `To rebuild the lake from its kept files, ${first}run \`airlake upgrade --lake ${storage.locationOf('')}\`, or ingest ${raw} into a new one.`;
}
