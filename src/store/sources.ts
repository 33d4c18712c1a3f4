import { resolve } from 'node:path';
import { datasetNamed } from '../datasets/index.js';
import { UserError } from '../shared/errors.js';
import { didYouMean, fold } from '../shared/text.js';
import type { Contents, InputFile, Manifest, Source } from './manifest.js';

export class NoSuchSource extends UserError {}

/** What a user means by a name. */
export interface Meant {
  sources: Source[];
  /** The files that have that name; empty if it is an id or a member's. */
  files: InputFile[];
}

function partsOf(name: string): string[] {
  return fold(name)
    .split(/[/\\:]/)
    .filter((part) => part !== '' && part !== '.');
}

/** `T.csv` and `2020/T.csv` both name `data/2020/T.csv`; `2021/T.csv` does not. */
function endsLike(name: string, wanted: string): boolean {
  const parts = partsOf(wanted);
  return parts.length > 0 && partsOf(name).slice(-parts.length).join('/') === parts.join('/');
}

/** Takes a source's id, a file's name or the path it was loaded from, or a member's name. */
export function findMeant({ sources, files }: Contents, wanted: string): Meant {
  const byId = /^[0-9a-f]{6,16}$/.test(wanted) ? sources.filter(({ id }) => id.startsWith(wanted)) : [];
  if (byId.length === 1) return { sources: byId, files: [] };
  const tests: ((name: string) => boolean)[] = [
    (name) => name === wanted || name === resolve(wanted),
    (name) => endsLike(name, wanted),
  ];
  for (const isMeant of tests) {
    const named = files.filter(({ name, path }) => isMeant(name) || (path !== undefined && isMeant(path)));
    const groups = [
      ...sources.filter(({ name }) => isMeant(name)).map(({ id }) => [id]),
      ...named.map(({ sourceIds }) => sourceIds),
    ].map((ids) => sources.filter(({ id }) => ids.includes(id)));
    const meant = [...new Set(groups.flat())];
    if (meant.length === 0) continue;
    if (groups.some(({ length }) => length === meant.length)) return { sources: meant, files: named };
    const choices = meant.map(
      ({ id, name, loadedAt }) => `${shortId(id)} (${name}, loaded ${loadedAt.slice(0, 16)})`,
    );
    throw new UserError(`Several sources are called "${wanted}". Name one by its id: ${choices.join(', ')}.`);
  }
  const names = sources.map(({ name }) => name);
  const lastPart = (name: string): string => name.split(/[/\\:]/).at(-1) ?? '';
  const everyName = [...names, ...files.map(({ name }) => name)];
  const hint = didYouMean(wanted, names) || didYouMean(lastPart(wanted), everyName.map(lastPart));
  throw new NoSuchSource(`The lake has no source "${wanted}".${hint} \`airlake status\` lists them.`);
}

export function findSources(contents: Contents, wanted: string): Source[] {
  return findMeant(contents, wanted).sources;
}

/** The contents with only these files. A source stays as long as one of them holds it, and takes that one's name. */
export function withOnlyFiles(contents: Contents, files: InputFile[]): Contents {
  const isNamedFor = ({ name }: Source, file: InputFile): boolean =>
    name === file.name || name.startsWith(`${file.name}:`);
  const sources = contents.sources.flatMap((source) => {
    const holders = files.filter(({ sourceIds }) => sourceIds.includes(source.id));
    const [holder] = holders;
    if (!holder) return [];
    const namesake = contents.files.find((file) => isNamedFor(source, file));
    if (!namesake || holders.some((file) => isNamedFor(source, file))) return [source];
    return [
      { ...source, name: holder.name + (isArchive(holder) ? source.name.slice(namesake.name.length) : '') },
    ];
  });
  return { files, sources };
}

export function isArchive({ name, sourceIds, passedOver }: InputFile): boolean {
  return sourceIds.length + passedOver.length > 1 || /\.(zip|xlsx|tgz|tar(\.\w+)?)$/i.test(name);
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
  // A row from a file with no months lies in the month that another file gave it.
  const stored = Object.values(tables[table] ?? {}).reduce(
    (sum, { rowsBySource }) => sum + (rowsBySource[source.id] ?? 0),
    0,
  );
  const { rowsRead: read, rejected, duplicates } = source;
  return { read, stored, rejected, superseded: converted - stored, duplicates };
}
