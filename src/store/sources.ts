import { datasetNamed } from '../datasets/index.js';
import { asksForAnotherReading } from '../datasets/read-options.js';
import { UserError } from '../shared/errors.js';
import { didYouMean, fold } from '../shared/text.js';
import type { Contents, InputFile, Manifest, Receipt, Source } from './manifest.js';

export interface Arrival extends Pick<InputFile, 'stamp' | 'name' | 'rawKey'> {
  receipt: Receipt;
  /** Its place in the order of sources, if that is not simply last. */
  sequence?: number;
}

/** The contents with these files added, in this order. Content that is already there keeps its place. */
export function withArrivals(contents: Contents, arrivals: Arrival[]): Contents {
  const sources = new Map(contents.sources.map((source) => [source.id, source]));
  const files = new Map(contents.files.map((file) => [file.stamp, file]));
  const taken = new Set(contents.sources.map(({ sequence }) => sequence));
  for (const { stamp, name, rawKey, receipt, sequence: wanted } of arrivals) {
    const nextSequence = (): number => {
      let sequence = wanted ?? Math.max(0, ...taken) + 1;
      while (taken.has(sequence)) sequence++;
      taken.add(sequence);
      return sequence;
    };
    for (const { name, id, conversion } of receipt.members) {
      const earlier = sources.get(id);
      if (!conversion || (earlier && !asksForAnotherReading(earlier.options, conversion.options))) continue;
      const place = earlier ?? { name, sequence: nextSequence(), loadedAt: new Date().toISOString() };
      sources.set(id, {
        ...conversion,
        name: place.name,
        sequence: place.sequence,
        loadedAt: place.loadedAt,
      });
    }
    const sourceIds = [...new Set(receipt.members.map(({ id }) => id))];
    files.set(stamp, {
      stamp,
      name,
      rawKey: rawKey ?? files.get(stamp)?.rawKey,
      sourceIds,
      refusals: receipt.refusals,
      passedOver: receipt.passedOver,
      ignored: receipt.ignored,
    });
  }
  return { sources: [...sources.values()], files: [...files.values()] };
}

/** The contents with only these files. A source stays as long as one of them holds it. */
export function withOnlyFiles({ sources }: Contents, files: InputFile[]): Contents {
  const held = new Set(files.flatMap(({ sourceIds }) => sourceIds));
  return { files, sources: sources.filter(({ id }) => held.has(id)) };
}

/** The sources that a user means by an id, a file's name or path, or a member's name. */
export function findSources({ sources, files }: Contents, wanted: string): Source[] {
  const byId = /^[0-9a-f]{6,16}$/.test(wanted) ? sources.filter(({ id }) => id.startsWith(wanted)) : [];
  if (byId.length === 1) return byId;
  const lastPart = (name: string): string => name.split(/[/\\:]/).at(-1) ?? '';
  const tests: ((name: string) => boolean)[] = [
    (name) => name === wanted,
    (name) => fold(lastPart(name)) === fold(lastPart(wanted)),
  ];
  for (const isMeant of tests) {
    const groups = [
      ...sources.filter(({ name }) => isMeant(name)).map(({ id }) => [id]),
      ...files.filter(({ name }) => isMeant(name)).map(({ sourceIds }) => sourceIds),
    ].map((ids) => sources.filter(({ id }) => ids.includes(id)));
    const meant = [...new Set(groups.flat())];
    if (meant.length === 0) continue;
    if (groups.some(({ length }) => length === meant.length)) return meant;
    const choices = meant.map(
      ({ id, name, loadedAt }) => `${shortId(id)} (${name}, loaded ${loadedAt.slice(0, 16)})`,
    );
    throw new UserError(`Several sources are called "${wanted}". Name one by its id: ${choices.join(', ')}.`);
  }
  const names = sources.map(({ name }) => name);
  throw new UserError(
    `The lake has no source "${wanted}".${didYouMean(wanted, names)} \`airlake status\` lists them.`,
  );
}

export function shortId(id: string): string {
  return id.slice(0, 8);
}

/** Where each row of a source is: read = stored + rejected + superseded + duplicates. */
export interface RowAccount {
  read: number;
  stored: number;
  rejected: number;
  superseded: number;
  duplicates: number;
}

export function accountFor({ tables }: Manifest, source: Source): RowAccount {
  const { table } = datasetNamed(source.dataset);
  const pieces = source.pieces.filter((piece) => piece.table === table);
  const converted = pieces.reduce((sum, { rows }) => sum + rows, 0);
  const stored = pieces.reduce(
    (sum, { partition }) => sum + (tables[table]?.[partition]?.rowsBySource[source.id] ?? 0),
    0,
  );
  const { rowsRead: read, rejected, duplicates } = source;
  return { read, stored, rejected, superseded: converted - stored, duplicates };
}
