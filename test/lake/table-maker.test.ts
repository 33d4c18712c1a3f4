import { trafficRecipe } from '../../src/curate/dataset-recipes.js';
import { TableMaker } from '../../src/curate/table-maker.js';
import { onTime } from '../../src/datasets/on-time.js';
import { FolderStorage } from '../../src/store/folder-storage.js';
import { newFolder } from '../support/files.js';
import { lakeWith } from '../support/lake.js';
import { flights } from '../support/rows.js';

test.each([
  [600_000, 2],
  [8_000_000, 1],
])('periods with two files of %i rows are matched %i at a time', async (rows, atOnce) => {
  const twoMonths = (ARR_DELAY: number) =>
    flights({ FL_DATE: '2024-01-01', ARR_DELAY }, { FL_DATE: '2024-02-01', ARR_DELAY });
  const manifest = await (await lakeWith({ 'a.csv': twoMonths(1), 'b.csv': twoMonths(2) })).manifest();
  for (const piece of manifest.sources.flatMap(({ pieces }) => pieces)) piece.rows = rows;

  const steps: string[] = [];
  const recipe = trafficRecipe(onTime);
  const plans = recipe.plan(manifest.sources, {}).map((plan) => ({
    ...plan,
    async build() {
      steps.push('built');
      return { keys: [], rows, shape: '', rowsBySource: {} };
    },
  }));
  const observer = { progress: () => steps.push('started'), warn() {} };
  const workshop = { storage: new FolderStorage(newFolder()), scratch: newFolder(), observer };
  await new TableMaker(workshop, { ...manifest, tables: {} }).make({ ...recipe, plan: () => plans }, [], {});
  expect(steps).toHaveLength(4);
  expect(steps.indexOf('built')).toBe(atOnce);
});
