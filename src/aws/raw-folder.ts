import { CLUTTER } from '../ingest/input-files.js';
import { isTableLog } from '../ingest/table-logs.js';
import { READERS, replaysDue } from '../pipeline/replay.js';
import { fingerprint } from '../shared/fingerprint.js';
import type { Manifest } from '../store/manifest.js';
import { RAW } from '../store/raw-keys.js';
import type { Storage } from '../store/storage.js';

/** The metadata in which an upload carries its `ReadOptions`, as JSON. */
export const OPTIONS_METADATA = 'airlake-options';

/** Present on an upload that was found in a folder: its options do not apply to content that the lake has. */
export const IN_FOLDER_METADATA = 'airlake-in-folder';

export interface RawFile {
  key: string;
  /** Its ETag. */
  version: string;
  bytes: number;
  /** Milliseconds since 1970. */
  uploadedAt: number;
  stamp: string;
  isReplay?: boolean;
  /** The name of the log of the table that it is part of, if that table has one. */
  tableLog?: string;
}

function logIn(key: string): [tableFolder: string, log: string][] {
  const steps = key.split('/');
  const log = steps.find(isTableLog);
  return log ? [[`${steps.slice(0, steps.indexOf(log)).join('/')}/`, log]] : [];
}

/** The files in raw/, oldest first. Events only wake the pipeline; this is what it goes by. */
export async function listRaw(storage: Storage): Promise<RawFile[]> {
  const listed = await storage.list(RAW);
  const logs = new Map(listed.flatMap(({ key }) => logIn(key)));
  return listed
    .filter(({ key }) => !key.split('/').some((part) => CLUTTER.test(part) || isTableLog(part)))
    .map(({ key, version, bytes, modified }): RawFile => {
      const uploadedAt = modified.getTime();
      const file = { key, version, bytes, uploadedAt, stamp: fingerprint([key, version, uploadedAt]) };
      const tableLog = key.endsWith('.parquet') && [...logs].find(([folder]) => key.startsWith(folder))?.[1];
      // With another stamp, a part is looked at again when its log comes or goes.
      return tableLog ? { ...file, tableLog, stamp: fingerprint([file.stamp, tableLog]) } : file;
    })
    .sort((a, b) => a.uploadedAt - b.uploadedAt || Number(a.key > b.key) - Number(a.key < b.key));
}

/** The files that the lake has neither loaded nor refused. One that an earlier release refused gets another try. */
export function unseenFiles(raw: RawFile[], { files }: Manifest): RawFile[] {
  const seen = new Set(
    files
      .filter(({ refusals, readBy }) => refusals.length === 0 || readBy === READERS)
      .map(({ stamp }) => stamp),
  );
  return raw.filter(({ stamp }) => !seen.has(stamp));
}

/** The files that a run has to convert: the unseen ones, then those that an earlier release read otherwise. */
export function filesDue(raw: RawFile[], manifest: Manifest): RawFile[] {
  const unseen = unseenFiles(raw, manifest);
  const outdated = new Set(replaysDue(manifest).map(({ file }) => file.stamp));
  const replays = raw.filter((file) => outdated.has(file.stamp) && !unseen.includes(file));
  return [...unseen, ...replays.map((file) => ({ ...file, isReplay: true }))];
}

export function listingOf(raw: RawFile[]): string {
  return fingerprint(raw.map(({ stamp }) => stamp));
}
