import { Workbench } from '../engines/workbench.js';
import { mapLimited, THREADS } from '../shared/concurrency.js';
import { fingerprint } from '../shared/fingerprint.js';
import type { Observer } from '../shared/observer.js';
import { withScratch } from '../shared/scratch.js';
import type { Manifest, Partition, Source, Tables } from '../store/manifest.js';
import type { Storage } from '../store/storage.js';
import {
  Builder,
  type Built,
  copyInto,
  newVersionFolder,
  type PartitionPlan,
  type Recipe,
  type Site,
} from './builder.js';
import { RECIPES, TABLES } from './tables.js';

export interface Workshop {
  storage: Storage;
  scratch: string;
  observer: Observer;
  /** No partition is started after this time, but for the first. */
  deadline?: number;
}

/** Partitions that were built for a change which is not published yet, by table, partition and inputs. */
export type Progress = Record<string, Partition>;

/** A month is too small for DuckDB to spread over two cores. More would not fit a Lambda's memory. */
const PARTITIONS_AT_ONCE = 2;

export class OutOfTime extends Error {}

/** Makes the partitions whose inputs differ from those in `current`, and takes the others from it. */
export class TableMaker {
  private hasBuilt = false;

  constructor(
    private readonly workshop: Workshop,
    private readonly current: Manifest,
    readonly progress: Progress = {},
  ) {}

  /** Puts the recipe's table in `tables`, which must have those that it reads. */
  async make({ table, plan }: Recipe, sources: Source[], tables: Tables): Promise<void> {
    const { storage, scratch, observer, deadline = Infinity } = this.workshop;
    const plans = plan(sources, tables).sort((a, b) => (a.partition < b.partition ? -1 : 1));
    const states = plans.map((planned) => {
      const inputs = fingerprint(planned.inputs);
      const name = [table.name, planned.partition, inputs].join();
      const existing = this.current.tables[table.name]?.[planned.partition];
      return { planned, inputs, name, ready: existing?.inputs === inputs ? existing : this.progress[name] };
    });
    // A thread with nothing to do spins, so partitions that are built side by side share the cores out.
    const toBuild = states.filter(({ planned, ready }) => !ready && 'build' in planned);
    const atOnce = toBuild.some(({ planned }) => planned.isLarge) ? 1 : PARTITIONS_AT_ONCE;
    const alone = toBuild.length % atOnce === 1 ? toBuild.at(-1)?.planned : undefined;
    const partitions = await mapLimited(states, atOnce, async ({ planned, inputs, name, ready }, index) => {
      const { partition } = planned;
      let made = ready;
      if (!made) {
        if (this.hasBuilt && Date.now() > deadline) throw new OutOfTime();
        observer.progress(`Building ${table.name}`, plans.length > 1 ? index / plans.length : undefined);
        const threads = planned === alone ? THREADS : Math.ceil(THREADS / atOnce);
        const folder = newVersionFolder(table, partition, this.current.revision + 1);
        made = {
          inputs,
          ...(await build({ storage, scratch, tables, declared: TABLES }, planned, table, folder, threads)),
        };
        this.progress[name] = made;
        this.hasBuilt = true;
      }
      return [partition, made] as const;
    });
    if (plans.length > 0) tables[table.name] = Object.fromEntries(partitions);
    else delete tables[table.name];
  }
}

function build(
  site: Site,
  planned: PartitionPlan,
  table: Recipe['table'],
  folder: string,
  threads: number,
): Promise<Built> {
  if ('copyOf' in planned) return copyInto(site.storage, folder, planned.copyOf);
  return withScratch(site.scratch, (scratch) =>
    Workbench.use(scratch, (bench) => planned.build(new Builder(site, bench, table, folder)), threads),
  );
}

/** Whether this release would build the table otherwise than the lake has it. */
export function isOutdated({ table, plan }: Recipe, sources: Source[], tables: Tables): boolean {
  return plan(sources, tables).some(
    ({ partition, inputs }) => tables[table.name]?.[partition]?.inputs !== fingerprint(inputs),
  );
}

export function outdatedTables({ sources, tables }: Manifest): string[] {
  return RECIPES.filter((recipe) => isOutdated(recipe, sources, tables)).map(({ table }) => table.name);
}
