import { OutOfTime, type Progress, TableMaker, type Workshop } from '../curate/table-maker.js';
import { RECIPES } from '../curate/tables.js';
import { fingerprint } from '../shared/fingerprint.js';
import { withScratch } from '../shared/scratch.js';
import type { Catalog } from '../store/catalog.js';
import {
  allKeys,
  type Contents,
  type Doubt,
  doubtsIn,
  FORMAT_VERSION,
  type Manifest,
  type Tables,
} from '../store/manifest.js';
import { PENDING } from '../store/own-keys.js';
import { readJson } from '../store/storage.js';

/** All that the holder of the lease needs to change a lake. */
export interface Writer extends Workshop {
  catalog: Catalog;
  /** How long files that went out of use are kept for queries that are still reading them. */
  graceMs: number;
  /** Throws if the lease has been lost. */
  confirmLease(): Promise<void>;
}

export interface Change {
  contents(): Contents;
  /**
   * Hears of each source whose overlap with others cannot be settled. It may throw, or return true after
   * changing `contents`. Otherwise the likeliest reading stands, and `status` tells of it.
   */
  reconsider?(doubt: Doubt): boolean;
}

/**
 * Builds the partitions that the new contents change, derived tables included, then switches to all at once.
 * Past the writer's deadline it throws `OutOfTime`, and the next call goes on from there.
 */
export async function commit(writer: Writer, current: Manifest, change: Change): Promise<Manifest> {
  const { storage, deadline } = writer;
  const progressKey = `${PENDING}${fingerprint(['progress', current.revision])}.json`;
  const progress =
    (deadline === undefined ? undefined : await readJson<Progress>(storage, progressKey)) ?? {};
  const { contents, tables } = await withScratch(writer.scratch, (scratch) =>
    buildAll(new TableMaker({ ...writer, scratch }, current, progress), change),
  ).catch(async (error: unknown) => {
    if (error instanceof OutOfTime) await storage.write(progressKey, JSON.stringify(progress));
    throw error;
  });

  const next: Manifest = { ...current, ...contents, tables };
  if (JSON.stringify(next) === JSON.stringify(current)) return current;
  const published = {
    ...next,
    format: FORMAT_VERSION,
    revision: current.revision + 1,
    retired: retiredFiles(current, tables, writer.graceMs),
  };
  await writer.confirmLease();
  await writer.catalog.publish(published);
  return published;
}

async function buildAll(maker: TableMaker, change: Change): Promise<{ contents: Contents; tables: Tables }> {
  const contents = change.contents();
  const tables: Tables = {};
  for (const recipe of RECIPES) {
    await maker.make(recipe, contents.sources, tables);
    const { name } = recipe.table;
    // The earliest goes first: without it, the later ones may be clear.
    const sequenceOf = ({ sourceId }: Doubt): number =>
      contents.sources.find(({ id }) => id === sourceId)?.sequence ?? 0;
    const doubts = doubtsIn({ [name]: tables[name] ?? {} }).sort((a, b) => sequenceOf(a) - sequenceOf(b));
    if (doubts.some((doubt) => change.reconsider?.(doubt))) return buildAll(maker, change);
  }
  return { contents, tables };
}

function retiredFiles(current: Manifest, tables: Tables, graceMs: number): Manifest['retired'] {
  const inUse = new Set(allKeys(tables));
  const now = new Date();
  const newly = allKeys(current.tables).filter((key) => !inUse.has(key));
  const all = [...Object.entries(current.retired), ...newly.map((key) => [key, now.toISOString()] as const)];
  return Object.fromEntries(all.filter(([, since]) => now.getTime() - Date.parse(since) < graceMs));
}
