import { type Dataset, isReadFromFile } from '../../datasets/dataset.js';
import type { Hints } from './layout.js';
import { isMet, namedColumns } from './named-columns.js';

export interface Supplied {
  /** By field. */
  values: Map<string, string>;
  /** The hints that were taken. */
  used: Required<Pick<Hints, 'values' | 'folders'>>;
}

/** The fields that `--value` and the names of folders give a file that `has` only the others. */
export function suppliedTo(dataset: Dataset, has: (field: string) => boolean, hints: Hints): Supplied {
  const given = dataset.fields
    .filter((field) => isReadFromFile(field) && !has(field.name))
    .flatMap(({ name }) => (hints.values?.[name] === undefined ? [] : [[name, hints.values[name]] as const]));
  const supplied: Supplied = {
    values: new Map(given),
    used: { values: Object.fromEntries(given), folders: {} },
  };

  // Beside a whole date, a folder such as year=2024 or month=2024-03 can add nothing.
  const spare = dataset.needs
    .filter((alternatives) => isMet(alternatives, has))
    .flatMap((alternatives) => alternatives.flatMap((alternative) => alternative.split('+')));
  const folders = Object.entries(hints.folders ?? {});
  const keys = folders.map(([key]) => key);
  for (const [name, { index }] of namedColumns(dataset, keys, {
    rows: [folders.map(([, value]) => value)],
  })) {
    const [key = '', value = ''] = folders[index] ?? [];
    if (has(name) || supplied.values.has(name) || spare.includes(name)) continue;
    supplied.values.set(name, value);
    supplied.used.folders[key] = value;
  }
  return supplied;
}
