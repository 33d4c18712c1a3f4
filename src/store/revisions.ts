import type { Field } from '../datasets/dataset.js';
import { datasetNamed } from '../datasets/index.js';
import type { Source } from './manifest.js';

export function revisionOf(dataset: string): number {
  return datasetNamed(dataset).revision ?? 1;
}

/** An earlier release read it, and this one has not tried to. */
export function isOutdatedSource({ dataset, revision = 1, keptAsItWas }: Source): boolean {
  return Math.max(revision, keptAsItWas?.revision ?? 0) < revisionOf(dataset);
}

/** The columns that its table has gained since it was read. */
export function columnsGainedBy({ dataset, revision = 1 }: Source): Field[] {
  return datasetNamed(dataset).fields.filter(({ since = 1, transient }) => since > revision && !transient);
}
