import { mkdirSync, renameSync, rmSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { FolderStorage } from './folder-storage.js';
import { CURATED, MANIFEST_KEY } from './own-keys.js';
import { isRawCopy } from './raw-keys.js';

/**
 * A lake's folder, whose new tables and kept files wait in `stage` until a manifest names them.
 * Other tools read curated/ without the manifest, so it must never hold two versions for longer than a rename takes.
 */
export class StagedStorage extends FolderStorage {
  private readonly staged = new Set<string>();
  private change = { entering: [] as string[], leaving: [] as string[] };

  constructor(
    root: string,
    private readonly stage: string,
  ) {
    super(root, stage);
  }

  override locationOf(key: string): string {
    return this.staged.has(key) ? join(this.stage, key) : super.locationOf(key);
  }

  /** Says which files are in use now and which will be, once the manifest is next written. */
  prepareSwitch(current: string[], next: string[]): void {
    const staying = new Set(next);
    this.change = {
      entering: [...staying].filter((key) => this.staged.has(key)),
      leaving: current.filter((key) => !staying.has(key)),
    };
  }

  /** Stores a copy of a user's file, to enter the lake with the manifest that names it. */
  stageCopy(path: string, key: string): Promise<void> {
    if (!isRawCopy(key)) throw new Error(`${key} is not the key of a kept file.`);
    this.staged.add(key);
    return this.copyIn(path, key);
  }

  protected override destinationOf(key: string): string {
    if (key.startsWith(CURATED)) this.staged.add(key);
    return this.locationOf(key);
  }

  /** Synchronous, so that no signal is handled half-way. */
  protected override async place(path: string, key: string): Promise<void> {
    if (key !== MANIFEST_KEY) return super.place(path, key);
    const { entering, leaving } = this.change;
    const moves = entering.map((staged) => [this.locationOf(staged), super.locationOf(staged)] as const);
    try {
      for (const [, to] of moves) mkdirSync(dirname(to), { recursive: true });
      for (const [from, to] of moves) renameSync(from, to);
      renameSync(path, this.locationOf(key));
    } catch (error) {
      for (const entered of entering)
        if (entered.startsWith(CURATED)) rmSync(super.locationOf(entered), { force: true });
      throw error;
    }
    for (const old of leaving) rmSync(this.locationOf(old), { force: true });
    for (const entered of entering) this.staged.delete(entered);
    this.change = { entering: [], leaving: [] };
    await this.delete(leaving);
  }
}
