import { basename } from 'node:path';
import { asksForAnotherReading, type ReadOptions } from '../datasets/read-options.js';
import { type FoundFile, stampOf } from '../ingest/input-files.js';
import type { Writer } from '../pipeline/commit.js';
import { outputNamed } from '../pipeline/output-names.js';
import { PENDING } from '../pipeline/sweep.js';
import { fingerprint } from '../shared/fingerprint.js';
import type { FolderStorage } from '../store/folder-storage.js';
import type { Conversion, Manifest, Receipt, Source } from '../store/manifest.js';
import { isRawCopy, nextRawNumber, RAW, rawCopyKey } from '../store/raw-keys.js';
import type { Arrival } from '../store/sources.js';
import { readJson } from '../store/storage.js';

export type FolderWriter = Writer & { storage: FolderStorage };

/** Converts the files that are new to the lake, and keeps a copy of each in raw/. */
export async function convertAll(
  writer: FolderWriter,
  manifest: Manifest,
  files: FoundFile[],
  options: ReadOptions,
): Promise<Arrival[]> {
  const known: Conversion[] = [...manifest.sources];
  const arrivals: Arrival[] = [];
  let rawNumber = nextRawNumber(manifest.files.map(({ rawKey }) => rawKey ?? ''));
  for (const file of files) {
    const { stamp, name } = file;
    const loaded = manifest.sources.filter(
      (source) => !file.isNamed || !asksForAnotherReading(source.options, options),
    );
    const arrival =
      arrivalIfUnchanged(manifest, loaded, file) ??
      (await convertAndKeep(writer, manifest, file, rawNumber++, options, known));
    known.push(...arrival.receipt.members.flatMap(({ conversion }) => conversion ?? []));
    if ((await stampOf(file.path)) === stamp) {
      arrivals.push(arrival);
    } else {
      const refusals = [
        { name, cause: 'it changed while it was being read. If it is still downloading, wait.' },
      ];
      arrivals.push({ stamp, name, receipt: { members: [], refusals, passedOver: [] } });
    }
  }
  return arrivals;
}

/** The copy is made while the file is converted, on the bet that it is new. If it is not, the sweep takes the copy. */
async function convertAndKeep(
  writer: FolderWriter,
  manifest: Manifest,
  file: FoundFile,
  rawNumber: number,
  options: ReadOptions,
  known: Conversion[],
): Promise<Arrival> {
  const { stamp, name, path } = file;
  const isKept = manifest.files.some((earlier) => earlier.stamp === stamp && earlier.rawKey);
  const rawKey = isKept ? undefined : rawCopyKey(rawNumber, stamp, basename(path));
  const [copied, converted] = await Promise.allSettled([
    rawKey && writer.storage.copyIn(path, rawKey),
    convertOnce(writer, file, options, known),
  ]);
  if (converted.status === 'rejected') throw converted.reason;
  if (copied.status === 'rejected') throw copied.reason;
  const receipt = converted.value;
  return {
    stamp,
    name,
    receipt,
    rawKey: receipt.members.some(({ conversion }) => conversion) ? rawKey : undefined,
  };
}

function arrivalIfUnchanged(
  manifest: Manifest,
  loaded: Source[],
  { stamp, name }: FoundFile,
): Arrival | undefined {
  const seen = manifest.files.find((file) => file.stamp === stamp);
  if (!seen || seen.refusals.length > 0) return undefined;
  if (!seen.sourceIds.every((id) => loaded.some((source) => source.id === id))) return undefined;
  const members = seen.sourceIds.map((id) => ({ name, id }));
  return { stamp, name, receipt: { members, refusals: [], passedOver: seen.passedOver } };
}

/** The receipt is saved, so that a run that is killed after 400 files does not convert them again. */
async function convertOnce(
  writer: Writer,
  file: FoundFile,
  options: ReadOptions,
  known: Conversion[],
): Promise<Receipt> {
  const key = `${PENDING}${fingerprint([file.stamp, file.name, options, known.map(({ id }) => id)])}.json`;
  const saved = await readJson<Receipt>(writer.storage, key);
  if (saved) return saved;
  const { convertFile } = await import('../ingest/convert.js');
  const receipt = await convertFile(file.path, file.name, {
    ...writer,
    options,
    known,
    isNamed: file.isNamed,
    outputNamed,
  });
  await writer.storage.write(key, JSON.stringify(receipt));
  return receipt;
}

/** Deletes the copies in raw/ that no source needs. Files that a user put there are left alone. */
export async function sweepRawCopies({ storage }: Writer, manifest: Manifest): Promise<void> {
  const needed = new Set(manifest.files.map(({ rawKey }) => rawKey));
  const keys = (await storage.list(RAW)).map(({ key }) => key);
  await storage.delete(keys.filter((key) => isRawCopy(key) && !needed.has(key)));
}
