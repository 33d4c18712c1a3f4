import { DATASETS } from '../datasets/index.js';
import type { Converter } from '../ingest/convert.js';
import { fingerprint } from '../shared/fingerprint.js';
import type { Contents, InputFile, Manifest, Receipt, Source } from '../store/manifest.js';
import { isOutdatedSource, revisionOf } from '../store/revisions.js';

/** Changes when a release learns a dataset or reads one otherwise, so that a refused file gets another try. */
export const READERS: string = fingerprint(DATASETS.map(({ name, revision }) => [name, revision]));

/** A kept file, and the sources in it that an earlier release read. */
export interface Replay {
  file: InputFile & { rawKey: string };
  sources: Source[];
}

export interface Replayed extends Replay {
  receipt: Receipt;
  /** The kept file is missing. It may be put back, so the next upgrade looks for it again. */
  isAbsent?: boolean;
}

/** The kept files that this release reads into other rows than the lake has. Each source is in one of them. */
export function replaysDue({ sources, files }: Contents): Replay[] {
  const waiting = new Map(sources.filter(isOutdatedSource).map((source) => [source.id, source]));
  return files.flatMap(({ rawKey, ...file }) => {
    const held = rawKey === undefined ? [] : file.sourceIds.flatMap((id) => waiting.get(id) ?? []);
    for (const { id } of held) waiting.delete(id);
    return rawKey !== undefined && held.length > 0 ? [{ file: { ...file, rawKey }, sources: held }] : [];
  });
}

/** Reads the kept file at `path` again, each source with the options that it was given. */
export async function replay(
  path: string,
  { file, sources }: Replay,
  lake: Contents & Partial<Pick<Manifest, 'tables'>>,
  tools: Pick<Converter, 'storage' | 'scratch' | 'observer'>,
): Promise<Receipt> {
  const { convertFile } = await import('../ingest/convert.js');
  return convertFile(path, file.name, {
    ...tools,
    // These count only if a workbook's sheet now has another id, and so is not found among the known.
    options: (sources.length === 1 && sources[0]?.options) || {},
    isNamed: false,
    known: lake.sources,
    tables: lake.tables,
    mustReread: (id) => sources.some((source) => source.id === id),
  });
}

export function unreadable({ file }: Replay, cause: string): Receipt {
  return { members: [], refusals: [{ name: file.name, cause }], passedOver: [] };
}

function successorOf(source: Source, { receipt, sources }: Replayed): Source {
  const { name, sequence, loadedAt } = source;
  const isNamesake = (member: { name: string }): boolean => member.name === name;
  const { conversion } =
    receipt.members.find(({ id }) => id === source.id) ??
    receipt.members.find((member) => isNamesake(member) && !sources.some(({ id }) => id === member.id)) ??
    {};
  if (conversion) return { ...conversion, name, sequence, loadedAt };
  const cause =
    (receipt.refusals.find(isNamesake) ?? receipt.refusals[0])?.cause ?? 'the kept file no longer holds it.';
  return { ...source, keptAsItWas: { revision: revisionOf(source.dataset), cause } };
}

/**
 * The contents with each source in its new reading and its old place. Members that had been removed stay out,
 * and a source that cannot be read again keeps the rows that it has.
 */
export function withReplays(contents: Contents, replays: Replayed[]): Contents {
  const successors = new Map(
    replays
      .filter(({ isAbsent }) => !isAbsent)
      .flatMap((one) => one.sources.map((source) => [source.id, successorOf(source, one)])),
  );
  return {
    sources: contents.sources.map((source) => successors.get(source.id) ?? source),
    files: contents.files.map((file) => ({
      ...file,
      sourceIds: file.sourceIds.map((id) => successors.get(id)?.id ?? id),
    })),
  };
}
