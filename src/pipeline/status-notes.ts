import type { Snapshot } from '../engines/snapshot.js';
import { failuresInWords, readPublication } from '../reports/publication.js';
import { inventedDataNote } from '../store/invented.js';
import type { Manifest } from '../store/manifest.js';
import { upkeepNotes } from './warnings.js';

const EMPTY_LAKE =
  'The lake is empty. Load files with `airlake ingest <file or folder>`, or pick another with --lake.';

/** Says so if the lake is empty, or holds invented data. */
export function contentNotes(manifest: Manifest): string[] {
  return manifest.sources.length === 0 ? [EMPTY_LAKE] : inventedDataNote(manifest);
}

/** What the status of a lake says beside its listings. */
export async function statusNotes(snapshot: Snapshot): Promise<string[]> {
  const { manifest, storage } = snapshot;
  const refusals = manifest.files.flatMap(({ refusals }) =>
    refusals.map(({ name, cause }) => `Refused ${name}: ${cause}`),
  );
  const failures = failuresInWords((await readPublication(storage))?.failed ?? []);
  return [...contentNotes(manifest), ...refusals, ...failures, ...(await upkeepNotes(snapshot))];
}
