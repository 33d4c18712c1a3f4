import { type Arrival, withArrivals } from '../pipeline/arrivals.js';
import type { Contents, InputFile } from '../store/manifest.js';
import { withOnlyFiles } from '../store/sources.js';
import type { RawFile } from './raw-folder.js';

/** The lake's files that are no longer in raw/ as they were: deleted, or written over. */
export function goneFiles({ files }: Contents, raw: RawFile[]): InputFile[] {
  const stamps = new Set(raw.map(({ stamp }) => stamp));
  return files.filter(({ stamp }) => !stamps.has(stamp));
}

/**
 * The contents once these files have arrived and raw/ is as listed. Writing over a key replaces its source,
 * unless the new file is refused whole. Deleting a key removes its source, in a run's last step.
 * A move is a copy and a deletion, so a file stays for as long as one that the lake has not seen may be its copy.
 */
export function withRawChanges(
  before: Contents,
  arrivals: Arrival[],
  raw: RawFile[],
  isLastStep: boolean,
): Contents {
  const added = withArrivals(before, arrivals);
  const seen = new Set(added.files.map(({ stamp }) => stamp));
  const unseen = raw.filter(({ stamp }) => !seen.has(stamp));
  const keys = new Set(raw.map(({ key }) => key));
  const gone = goneFiles(added, raw);
  const stays = ({ rawKey = '', bytes, sourceIds }: InputFile): boolean =>
    (!isLastStep && !keys.has(rawKey)) ||
    unseen.some(
      (file) => file.key === rawKey || (sourceIds.length > 0 && file.bytes === (bytes ?? file.bytes)),
    );
  const files = added.files
    .filter((file) => !gone.includes(file) || stays(file))
    .map((file) => {
      const replaced = gone.find((old) => old !== file && old.rawKey === file.rawKey);
      return file.sourceIds.length === 0 && replaced ? { ...file, sourceIds: replaced.sourceIds } : file;
    });
  return withOnlyFiles(added, files);
}

/** The ids of the sources that go because their keys were deleted, not written over or moved. */
export function deletedSources(before: Contents, arrivals: Arrival[], raw: RawFile[]): string[] {
  const staying = new Set(withRawChanges(before, arrivals, raw, true).sources.map(({ id }) => id));
  return before.files
    .filter(({ rawKey }) => !raw.some(({ key }) => key === rawKey))
    .flatMap(({ sourceIds }) => sourceIds.filter((id) => !staying.has(id)));
}
