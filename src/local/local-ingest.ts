import { resolve } from 'node:path';
import { asksForAnotherReading, type ReadOptions } from '../datasets/read-options.js';
import { zonesVersion } from '../engines/time-zones.js';
import type { Converter } from '../ingest/convert.js';
import { type FoundFile, stampOf } from '../ingest/input-files.js';
import { type Arrival, withArrivals } from '../pipeline/arrivals.js';
import type { Writer } from '../pipeline/commit.js';
import { outputNamed } from '../pipeline/output-names.js';
import { READERS } from '../pipeline/replay.js';
import { fingerprint } from '../shared/fingerprint.js';
import type { Contents, Manifest, Receipt } from '../store/manifest.js';
import { PENDING } from '../store/own-keys.js';
import { discardedKeys, keptKeys } from '../store/raw-copies.js';
import { nextRawNumber, rawCopyKey } from '../store/raw-keys.js';
import type { StagedStorage } from '../store/staged-storage.js';
import { readJson } from '../store/storage.js';

export type FolderWriter = Writer & { storage: StagedStorage };

/** Converts the files that are new to the lake, and stages a copy of each for raw/. */
export async function convertAll(
  writer: FolderWriter,
  manifest: Manifest,
  files: FoundFile[],
  options: ReadOptions,
): Promise<Arrival[]> {
  const kept = await keptKeys(writer.storage);
  const discarded = await discardedKeys(writer.storage, manifest);
  let rawNumber = nextRawNumber([...kept, ...discarded, ...manifest.files.map(({ rawKey }) => rawKey ?? '')]);
  const known = [...manifest.sources];
  const arrivals: Arrival[] = [];
  for (const file of files) {
    const { stamp, name } = file;
    // A run that was killed just before its commit has left its copy.
    const copy = kept.find((key) => key.includes(`-${stamp}/`) && !discarded.includes(key));
    let arrival = arrivalIfUnchanged(manifest, file, options);
    if (!arrival) {
      const rawKey = copy ?? rawCopyKey(rawNumber++, stamp, name);
      // The copy is made while the file is converted, on the bet that it is new. If it is not, it never leaves the stage.
      const [copied, converted] = await Promise.allSettled([
        copy ?? writer.storage.stageCopy(file.path, rawKey),
        convertOnce(writer, file, { options, known, tables: manifest.tables }),
      ]);
      if (converted.status === 'rejected') throw converted.reason;
      if (copied.status === 'rejected') throw copied.reason;
      arrival = { stamp, name, path: resolve(file.path), receipt: converted.value, rawKey };
    }
    if ((await stampOf(file.path)) !== stamp) {
      const refusals = [
        { name, cause: 'it changed while it was being read. If it is still downloading, wait.' },
      ];
      arrival = { stamp, name, receipt: { members: [], refusals, passedOver: [] } };
    }
    known.push(...sourcesIn(arrival));
    arrivals.push(arrival);
  }
  return arrivals;
}

export function sourcesIn(arrival: Arrival): Contents['sources'] {
  return withArrivals({ sources: [], files: [] }, [arrival]).sources;
}

/** A file that brought nothing is forgotten, and only one with new content is kept in raw/. */
export function withAccepted(contents: Contents, arrivals: Arrival[]): Contents {
  const accepted = arrivals
    .filter(({ receipt }) => receipt.members.length > 0)
    .map((arrival) =>
      arrival.receipt.members.some(({ conversion }) => conversion)
        ? arrival
        : { ...arrival, rawKey: undefined },
    );
  return withArrivals(contents, accepted);
}

function arrivalIfUnchanged(
  { files, sources }: Manifest,
  { stamp, name, path, isNamed }: FoundFile,
  options: ReadOptions,
): Arrival | undefined {
  const seen = files.find((file) => file.stamp === stamp);
  if (!seen || seen.refusals.length > 0 || (seen.passedOver.length > 0 && seen.readBy !== READERS))
    return undefined;
  const isLoaded = (id: string): boolean =>
    sources.some(
      (source) => source.id === id && !(isNamed && asksForAnotherReading(source.options, options)),
    );
  if (!seen.sourceIds.every(isLoaded)) return undefined;
  const members = seen.sourceIds.map((id) => ({ name, id }));
  return {
    stamp,
    name,
    path: resolve(path),
    receipt: { members, refusals: [], passedOver: seen.passedOver },
  };
}

/** The receipt is saved, so that a run that is killed after 400 files does not convert them again. */
export async function onceOnly(
  { storage }: Writer,
  inputs: unknown,
  convert: () => Promise<Receipt>,
): Promise<Receipt> {
  const key = `${PENDING}${fingerprint([READERS, inputs])}.json`;
  const saved = await readJson<Receipt>(storage, key);
  if (saved) return saved;
  const receipt = await convert();
  await storage.write(key, JSON.stringify(receipt));
  return receipt;
}

export function convertOnce(
  writer: Writer,
  { stamp, name, path, isNamed }: Omit<FoundFile, 'bytes'>,
  reading: Pick<Converter, 'options' | 'known'> & Partial<Converter>,
): Promise<Receipt> {
  const inputs = [
    stamp,
    name,
    isNamed,
    reading.options,
    zonesVersion(reading.tables ?? {}),
    reading.known.map(({ id, options }) => [id, options]),
  ];
  return onceOnly(writer, inputs, async () =>
    (await import('../ingest/convert.js')).convertFile(path, name, {
      ...writer,
      isNamed,
      outputNamed,
      ...reading,
    }),
  );
}
