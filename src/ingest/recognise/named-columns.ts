import { type Dataset, type Field, isReadFromFile } from '../../datasets/dataset.js';
import { listOf } from '../../shared/text.js';
import { headerKey } from './header-key.js';
import type { Layout } from './layout.js';
import { meaningsOf } from './loose-columns.js';

const headerKeysByDataset = new Map<Dataset, [field: Field, keys: string[]][]>();

export function headerKeysOf(dataset: Dataset): [field: Field, keys: string[]][] {
  const known =
    headerKeysByDataset.get(dataset) ??
    dataset.fields
      .filter(isReadFromFile)
      .map((field): [Field, string[]] => [field, [...(field.headers ?? []), field.name].map(headerKey)]);
  headerKeysByDataset.set(dataset, known);
  return known;
}

export interface Clues {
  /** The rows below the header, whose values say what a loose header means. */
  rows?: string[][];
  /** The header that the user gave for a field. */
  columns?: Record<string, string>;
}

/** The very spelling comes first, so that `year` and `YEAR` can be told apart. */
export function indexOfHeader(header: string[], wanted: string): number {
  const exact = header.findIndex((name) => name.trim() === wanted.trim());
  return exact >= 0 || headerKey(wanted) === '' ? exact : header.map(headerKey).indexOf(headerKey(wanted));
}

/** The dataset's fields that a line names. */
export function namedColumns(dataset: Dataset, header: string[], clues: Clues = {}): Layout['columns'] {
  const keys = header.map(headerKey);
  const meanings = meaningsOf(dataset, keys, clues.rows ?? []);
  const fields = headerKeysOf(dataset);
  const given = new Map(
    Object.entries(clues.columns ?? {})
      .map(([name, label]) => [name, indexOfHeader(header, label)] as const)
      .filter(([name, index]) => index >= 0 && fields.some(([field]) => field.name === name)),
  );
  const claimed = new Set(given.values());
  const columns: Layout['columns'] = new Map();
  for (const [{ name, sharesHeader, sameColumnAs = '' }, names] of fields) {
    const isFree = (index: number): boolean =>
      (sharesHeader || !claimed.has(index)) && (!meanings.has(index) || meanings.get(index) === name);
    const byName = names.map((wanted) => keys.findIndex((key, index) => key === wanted && isFree(index)));
    const byValues = [...meanings.keys()].filter(isFree);
    const index =
      columns.get(sameColumnAs)?.index ??
      given.get(name) ??
      [...byName, ...byValues].find((found) => found >= 0);
    if (index === undefined) continue;
    columns.set(name, { index, label: header[index]?.trim() ?? name });
    claimed.add(index);
  }
  return columns;
}

export function isMet(alternatives: string[], has: (field: string) => boolean): boolean {
  return alternatives.some((alternative) => alternative.split('+').every(has));
}

/** For each need that is not met, the ways to meet it: the fields that are lacking, the nearest way first. */
export function lackingFields(dataset: Dataset, has: (field: string) => boolean): string[][][] {
  return dataset.needs
    .filter((alternatives) => !isMet(alternatives, has))
    .map((alternatives) => {
      const ways = alternatives.map((alternative) => alternative.split('+'));
      return ways
        .toSorted((a, b) => b.filter(has).length - a.filter(has).length)
        .map((fields) => fields.filter((field) => !has(field)));
    });
}

/** What the header lacks for this dataset, in words; empty if nothing. */
export function unmetNeeds(
  dataset: Dataset,
  columns: Layout['columns'],
  values?: Layout['values'],
): string[] {
  return lackingFields(dataset, (name) => columns.has(name) || Boolean(values?.has(name))).map((ways) => {
    const [nearest = '', ...others] = ways.map((fields) => listOf(fields));
    return others.length > 0 ? `${nearest} (or ${others.join(', or ')})` : nearest;
  });
}
