import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { Builder } from '../src/curate/builder.js';
import { RECIPES, TABLES } from '../src/curate/tables.js';
import { CONNECTIONS } from '../src/derive/closure.js';
import { Workbench } from '../src/engines/workbench.js';
import { withScratch } from '../src/shared/scratch.js';
import { ManifestCatalog } from '../src/store/catalog.js';
import { FolderStorage } from '../src/store/folder-storage.js';
import { airlake, measure, measureOnce, printMeasures, printTarget } from './measure.js';

/** Builds the closure of a lake's routes once more, Parquet file included, and commits nothing. */
async function buildClosure(lake: string): Promise<void> {
  const storage = new FolderStorage(lake);
  const { sources = [], tables = {} } = (await new ManifestCatalog(storage).load()) ?? {};
  const [plan] = RECIPES.find(({ table }) => table === CONNECTIONS)?.plan(sources, tables) ?? [];
  if (!plan || !('build' in plan)) throw new Error('The folder has no routes.');
  await withScratch(lake, (scratch) =>
    Workbench.use(scratch, (bench) =>
      plan.build(new Builder({ storage, scratch, tables, declared: TABLES }, bench, CONNECTIONS, 'unused')),
    ),
  );
}

/** `folder` has OpenFlights' airports.dat and routes.dat, and any other files. */
export async function network(folder: string, work: string, rounds: number): Promise<void> {
  const lake = join(work, 'network-lake');
  const run = { command: airlake('run', folder, '--out', join(work, 'site'), '--lake', lake) };
  const first = await measureOnce({ ...run, before: () => rmSync(lake, { recursive: true, force: true }) });
  const quick = await measure(
    {
      'a run with nothing new': run,
      trip: { command: airlake('report', 'trip', '--from', 'YPO', '--to', 'IRP', '--lake', lake) },
      'reachable-cities': {
        command: airlake('report', 'reachable-cities', '--from', 'YPO', '--max-hops', '13', '--lake', lake),
      },
    },
    rounds,
  );
  const { closure } = await measure(
    { closure: { command: [process.execPath, __filename, lake] } },
    Math.min(3, rounds),
  );
  printMeasures('The main job and the route network', { 'the first run': first, ...quick, closure });
  for (const [name, { seconds }] of Object.entries(quick)) printTarget(`${name}, seconds`, seconds, 1);
  printTarget('closure, seconds', closure.seconds, 10);
}

if (require.main === module) void buildClosure(process.argv[2] ?? '');
