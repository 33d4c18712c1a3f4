import { Builder, copyInto, newVersionFolder } from '../curate/builder.js';
import { RECIPES } from '../curate/tables.js';
import { Workbench } from '../engines/workbench.js';
import { fingerprint } from '../shared/fingerprint.js';
import type { Observer } from '../shared/observer.js';
import { withScratch } from '../shared/scratch.js';
import type { Catalog } from '../store/catalog.js';
import { allKeys, type Contents, type Manifest, type Partition, type Tables } from '../store/manifest.js';
import type { Storage } from '../store/storage.js';

/** All that the holder of the lease needs to change a lake. */
export interface Writer {
  storage: Storage;
  catalog: Catalog;
  scratch: string;
  observer: Observer;
  /** How long files that went out of use are kept for queries that are still reading them. */
  graceMs: number;
  /** Throws if the lease has been lost. */
  confirmLease(): Promise<void>;
}

/** Builds the partitions that the new contents change, derived tables included, then switches to all at once. */
export async function commit(
  writer: Writer,
  current: Manifest,
  { sources, files }: Contents,
): Promise<Manifest> {
  const revision = current.revision + 1;
  const tables: Tables = {};
  for (const { table, plan } of RECIPES) {
    const plans = plan(sources, tables).sort((a, b) => (a.partition < b.partition ? -1 : 1));
    const partitions: Record<string, Partition> = {};
    for (const [index, planned] of plans.entries()) {
      const { partition } = planned;
      const inputs = fingerprint(planned.inputs);
      const existing = current.tables[table.name]?.[partition];
      if (existing?.inputs === inputs) {
        partitions[partition] = existing;
        continue;
      }
      writer.observer.progress(`Building ${table.name}`, plans.length > 1 ? index / plans.length : undefined);
      const folder = newVersionFolder(table, partition, revision);
      const built =
        'copyOf' in planned
          ? await copyInto(writer.storage, folder, planned.copyOf)
          : await withScratch(writer.scratch, (scratch) =>
              Workbench.use(scratch, (bench) =>
                planned.build(new Builder(writer.storage, bench, tables, table, folder)),
              ),
            );
      partitions[partition] = { inputs, ...built };
    }
    if (plans.length > 0) tables[table.name] = partitions;
  }

  const next: Manifest = { ...current, sources, files, tables };
  if (JSON.stringify(next) === JSON.stringify(current)) return current;
  const published = { ...next, revision, retired: retiredFiles(current, tables, writer.graceMs) };
  await writer.confirmLease();
  await writer.catalog.publish(published);
  return published;
}

function retiredFiles(current: Manifest, tables: Tables, graceMs: number): Manifest['retired'] {
  const inUse = new Set(allKeys(tables));
  const now = new Date();
  const newly = allKeys(current.tables).filter((key) => !inUse.has(key));
  const all = [...Object.entries(current.retired), ...newly.map((key) => [key, now.toISOString()] as const)];
  return Object.fromEntries(all.filter(([, since]) => now.getTime() - Date.parse(since) < graceMs));
}

/** True where another release wrote the lake, and this one derives a table that it lacks or built otherwise. */
export function needsRebuilding({ sources, tables }: Manifest): boolean {
  return RECIPES.some(({ table, plan }) =>
    plan(sources, tables).some(
      ({ partition, inputs }) => tables[table.name]?.[partition]?.inputs !== fingerprint(inputs),
    ),
  );
}
