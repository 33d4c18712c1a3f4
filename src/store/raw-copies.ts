import type { ReadOptions } from '../datasets/read-options.js';
import { groupedBy } from '../shared/collections.js';
import { fingerprint } from '../shared/fingerprint.js';
import type { Manifest } from './manifest.js';
import { PENDING } from './own-keys.js';
import { copyFolderOf, isRawCopy, nameOfRawKey, RAW } from './raw-keys.js';
import { readJson, type Storage } from './storage.js';

/** Lies beside a kept file whose bytes do not say all that the lake knows of it, so that raw/ alone rebuilds the lake. */
export interface Label {
  name: string;
  /** By source id, for those that were given any. */
  options: Record<string, ReadOptions>;
  /** The ids of members that are not in the lake. */
  removed: string[];
}

const LABEL_NAME = '.airlake.json';
/** The sweep that ends each change deletes it. */
const DISCARDS_KEY = `${PENDING}${fingerprint('discards')}.json`;

function labelKeyOf(rawKey: string): string {
  return `${copyFolderOf(rawKey)}${LABEL_NAME}`;
}

function isLabelKey(key: string): boolean {
  return isRawCopy(key) && key === labelKeyOf(key);
}

export async function labelOf(storage: Storage, rawKey: string): Promise<Label> {
  return (
    (await readJson<Label>(storage, labelKeyOf(rawKey))) ?? {
      name: nameOfRawKey(rawKey),
      options: {},
      removed: [],
    }
  );
}

/** The kept files, in the order of their arrival. */
export async function keptKeys(storage: Storage): Promise<string[]> {
  return (await storage.list(RAW))
    .map(({ key }) => key)
    .filter(
      (key) => isRawCopy(key) && !isLabelKey(key) && !/\/(\.DS_Store|Thumbs\.db|desktop\.ini)$/.test(key),
    )
    .sort();
}

/** Kept files that the manifest does not name, as after restoring raw/ from a backup. */
export async function unlistedKeys(storage: Storage, manifest: Manifest): Promise<string[]> {
  const known = [
    ...manifest.files.flatMap(({ rawKey }) => rawKey ?? []),
    ...(await discardedKeys(storage, manifest)),
  ];
  const folders = new Set(known.map(copyFolderOf));
  return (await keptKeys(storage)).filter((key) => !folders.has(copyFolderOf(key)));
}

/** Notes, before a removal is committed, which kept files it may give up, so that a kill cannot leave them behind. */
export function noteDiscards(storage: Storage, keys: string[]): Promise<void> {
  return storage.write(DISCARDS_KEY, JSON.stringify(keys));
}

/** The files that a committed removal gave up. */
export async function discardedKeys(storage: Storage, { files }: Manifest): Promise<string[]> {
  const noted = (await readJson<string[]>(storage, DISCARDS_KEY)) ?? [];
  return noted.filter((key) => !files.some(({ rawKey }) => rawKey === key));
}

function labelsFor({ files, sources }: Manifest): Map<string, string> {
  const labels = new Map<string, string>();
  const byId = new Map(sources.map((source) => [source.id, source]));
  for (const [rawKey, holders] of groupedBy(files, (file) => file.rawKey)) {
    if (rawKey === undefined) continue;
    const ids = [
      ...new Set(holders.flatMap(({ sourceIds, alsoInCopy = [] }) => [...sourceIds, ...alsoInCopy])),
    ];
    const options = ids
      .map((id) => [id, byId.get(id)?.options ?? {}] as const)
      .filter(([, given]) => JSON.stringify(given) !== '{}');
    const label: Label = {
      name: holders[0]?.name ?? '',
      options: Object.fromEntries(options),
      removed: ids.filter((id) => !byId.has(id)),
    };
    if (options.length + label.removed.length > 0 || label.name !== nameOfRawKey(rawKey))
      labels.set(labelKeyOf(rawKey), `${JSON.stringify(label, null, 1)}\n`);
  }
  return labels;
}

/** Brings the labels up to date, and deletes the files that `remove` gave up. Nothing else ever deletes from raw/. */
export async function tendRawCopies(storage: Storage, manifest: Manifest): Promise<void> {
  const labels = labelsFor(manifest);
  const stored = new Set((await storage.list(RAW)).map(({ key }) => key));
  const listed = manifest.files.flatMap(({ rawKey }) => (rawKey && stored.has(rawKey) ? [rawKey] : []));
  for (const key of listed.map(labelKeyOf)) {
    const text = labels.get(key);
    if (text !== undefined && (await storage.read(key))?.text !== text) await storage.write(key, text);
  }
  const discarded = await discardedKeys(storage, manifest);
  const unwanted = [
    ...discarded,
    ...[...discarded, ...listed].map(labelKeyOf).filter((key) => !labels.has(key)),
  ];
  await storage.delete(unwanted.filter((key) => stored.has(key)));
}
