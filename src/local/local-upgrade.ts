import { existsSync } from 'node:fs';
import { stampOf } from '../ingest/input-files.js';
import type { Arrival } from '../pipeline/arrivals.js';
import { type Replayed, replay, replaysDue, unreadable } from '../pipeline/replay.js';
import type { Manifest, Receipt } from '../store/manifest.js';
import { labelOf, unlistedKeys } from '../store/raw-copies.js';
import { convertOnce, type FolderWriter, onceOnly, sourcesIn } from './local-ingest.js';

/** Reads again the kept files that an earlier release read otherwise. */
export async function replayAll(writer: FolderWriter, manifest: Manifest): Promise<Replayed[]> {
  const replayed: Replayed[] = [];
  for (const due of replaysDue(manifest)) {
    const path = writer.storage.locationOf(due.file.rawKey);
    const receipt = existsSync(path)
      ? await onceOnly(writer, [await stampOf(path), due], () => replay(path, due, manifest, writer))
      : unreadable(due, `${path} is missing. Put it back, or remove the source and ingest it again.`);
    replayed.push({ ...due, receipt, isAbsent: !existsSync(path) });
  }
  return replayed;
}

/** Converts the kept files that the manifest does not name, in their order and as their labels say. */
export async function convertUnlisted(writer: FolderWriter, manifest: Manifest): Promise<Arrival[]> {
  const known = [...manifest.sources];
  const arrivals: Arrival[] = [];
  for (const rawKey of await unlistedKeys(writer.storage, manifest)) {
    const path = writer.storage.locationOf(rawKey);
    const { name, options: optionsById, removed } = await labelOf(writer.storage, rawKey);
    const file = { path, name, stamp: await stampOf(path), isNamed: false };
    const members: Receipt['members'] = [];
    let receipt: Receipt = { members, refusals: [], passedOver: [] };
    // An id is known only after a reading, so the file is read once for each set of options that it was given.
    const given = [...new Set(Object.values(optionsById).map((options) => JSON.stringify(options)))];
    for (const options of [...given, '{}']) {
      const found = [...known, ...sourcesIn({ ...file, receipt })];
      const read = await convertOnce(writer, file, {
        options: JSON.parse(options),
        known: found,
        outputNamed: undefined,
      });
      members.push(...read.members.filter(({ id }) => JSON.stringify(optionsById[id] ?? {}) === options));
      receipt = {
        ...read,
        members,
        refusals: read.refusals.filter((refusal) => !members.some((member) => member.name === refusal.name)),
      };
    }
    const arrival = {
      stamp: file.stamp,
      name,
      rawKey,
      alsoInCopy: removed,
      receipt: { ...receipt, members: members.filter(({ id }) => !removed.includes(id)) },
    };
    known.push(...sourcesIn(arrival));
    arrivals.push(arrival);
  }
  return arrivals;
}
