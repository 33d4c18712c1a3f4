import { merged, type ReadOptions } from '../datasets/read-options.js';
import { fingerprint } from '../shared/fingerprint.js';
import type { Conversion } from '../store/manifest.js';
import type { Layout } from './recognise/layout.js';
import { suppliedTo } from './recognise/supplied-values.js';

export type KnownSource = Pick<Conversion, 'id' | 'bytes' | 'options' | 'dataset'> & { name?: string };

/** A source's id is the hash of its content. With supplied values it starts otherwise, but still ends the same. */
const OWN_DIGITS = 8;

/** The sources that were read from these bytes, each as it was read last. */
export function sourcesOfContent(known: KnownSource[], bytes: number, contentId: string): KnownSource[] {
  const same = known.filter(
    (source) => source.bytes === bytes && source.id.endsWith(contentId.slice(OWN_DIGITS)),
  );
  return [...new Map(same.map((source) => [source.id, source])).values()];
}

/** `month=1`, however the number is written. */
export function inWords(values: Layout['values']): string {
  return [...(values ?? [])]
    .map(([name, value]) => `${name}=${value.replace(/^0+(?=\d+$)/, '')}`)
    .sort()
    .join(', ');
}

/** What was supplied to a source with the same columns as this layout. */
export function valuesOf({ options }: KnownSource, { dataset, columns }: Layout): string {
  return inWords(suppliedTo(dataset, (name) => columns.has(name), options).values);
}

/** An id that none of the content's other sources has: one whose values were corrected keeps its first. */
export function newSourceId(contentId: string, values: string, others: KnownSource[]): string {
  if (values === '' && !others.some(({ id }) => id === contentId)) return contentId;
  const start = fingerprint([contentId, values]).slice(0, OWN_DIGITS);
  const id = start + contentId.slice(OWN_DIGITS);
  return others.some((other) => other.id === id) ? newSourceId(contentId, `${values}+`, others) : id;
}

/** The options to read a file with, given those of a source with the same bytes. */
export function optionsAfter(
  earlier: KnownSource | undefined,
  name: string,
  given: ReadOptions,
  folders: Record<string, string>,
): ReadOptions {
  if (Object.keys(folders).length === 0) return merged(earlier?.options ?? {}, given);
  // What was said of a copy elsewhere must not overrule this file's own folders.
  const values = earlier?.name === name ? earlier.options.values : undefined;
  return merged({ ...earlier?.options, values }, { ...given, folders });
}
