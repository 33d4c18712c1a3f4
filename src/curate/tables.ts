import { DATASETS } from '../datasets/index.js';
import { DERIVED_FROM_LOOK_UPS, DERIVED_FROM_TRAFFIC } from '../derive/index.js';
import { namedIn, type Table } from '../schema/table.js';
import type { Recipe } from './builder.js';
import { extractRecipe, lookUpRecipe, trafficRecipe } from './dataset-recipes.js';
import { derivedRecipe } from './derived-recipe.js';

/** Each recipe reads only tables that come before it. */
export const RECIPES: readonly Recipe[] = [
  ...DATASETS.filter(({ addsUp }) => !addsUp).map(lookUpRecipe),
  ...DERIVED_FROM_LOOK_UPS.map(derivedRecipe),
  ...DATASETS.filter(({ addsUp }) => addsUp).map(trafficRecipe),
  ...DATASETS.flatMap(({ extract }) => extract ?? []).map(extractRecipe),
  ...DERIVED_FROM_TRAFFIC.map(derivedRecipe),
];

export const TABLES: readonly Table[] = RECIPES.map(({ table }) => table);

export function tablesNamedIn(sql: string): Table[] {
  return namedIn(sql, TABLES);
}
