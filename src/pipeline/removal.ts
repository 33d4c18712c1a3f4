import { stat } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { basename } from 'node:path';
import { digestOfFile } from '../shared/fingerprint.js';
import { withTemporaryPath } from '../shared/scratch.js';
import type { Contents, InputFile, Source } from '../store/manifest.js';
import { findMeant, isArchive, type Meant, NoSuchSource, withOnlyFiles } from '../store/sources.js';
import type { Storage } from '../store/storage.js';

export interface Removal {
  removed: Source[];
  /** The files that leave the lake. */
  files: InputFile[];
  rest: Contents;
}

/** A path that the lake did not record still names a source if the file there is the one that is kept. */
async function keptCopyOf(
  storage: Storage,
  { sources, files }: Contents,
  path: string,
): Promise<Meant | undefined> {
  if (!(await stat(path).catch(() => undefined))?.isFile()) return undefined;
  const digest = await digestOfFile(path);
  for (const file of files) {
    const { rawKey, name, sourceIds } = file;
    if (rawKey === undefined || basename(name) !== basename(path)) continue;
    const kept = await withTemporaryPath(tmpdir(), async (download) =>
      digestOfFile(await storage.fetch(rawKey, download)),
    );
    const held = sources.filter(({ id }) => sourceIds.includes(id));
    if (kept === digest && held.length > 0) return { sources: held, files: [file] };
  }
  return undefined;
}

/** What `airlake remove` takes out for a name, an id or a path. */
export async function removalOf(storage: Storage, contents: Contents, wanted: string): Promise<Removal> {
  const meant = await Promise.resolve()
    .then(() => findMeant(contents, wanted))
    .catch(
      async (error: unknown) =>
        (error instanceof NoSuchSource && (await keptCopyOf(storage, contents, wanted))) ||
        Promise.reject(error),
    );
  const archives = meant.files.filter(isArchive);
  const isSameDownload = (file: InputFile): boolean =>
    isArchive(file) && archives.some(({ sourceIds }) => sourceIds.join() === file.sourceIds.join());
  // A member that also came on its own, or in another archive, stays when this archive goes.
  const others =
    archives.length > 0
      ? contents.files.filter((file) => !meant.files.includes(file) && !isSameDownload(file))
      : [];
  const removed = meant.sources.filter(({ id }) => !others.some(({ sourceIds }) => sourceIds.includes(id)));
  const sources = contents.sources.filter((source) => !removed.includes(source));
  // An archive goes on naming a removed member, so that ingesting it again is seen to bring something.
  const leaves = (file: InputFile): boolean =>
    archives.includes(file) ||
    isSameDownload(file) ||
    (file.sourceIds.length > 0 && !sources.some(({ id }) => file.sourceIds.includes(id)));
  const files = contents.files.filter(leaves);
  return {
    removed,
    files,
    rest: withOnlyFiles(
      { ...contents, sources },
      withCopies(
        contents.files.filter((file) => !leaves(file)),
        files,
      ),
    ),
  };
}

/** A file whose content the lake already had was not copied, so it takes over the copy of one that leaves. */
function withCopies(staying: InputFile[], leaving: InputFile[]): InputFile[] {
  const isKept = (id: string): boolean =>
    staying.some(({ rawKey, sourceIds }) => rawKey && sourceIds.includes(id));
  return staying.map((file) => {
    const giver = leaving.find(
      ({ rawKey, sourceIds }) => rawKey && file.sourceIds.some((id) => sourceIds.includes(id) && !isKept(id)),
    );
    return file.rawKey || !giver
      ? file
      : { ...file, rawKey: giver.rawKey, alsoInCopy: [...giver.sourceIds, ...(giver.alsoInCopy ?? [])] };
  });
}
