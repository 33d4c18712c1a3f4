import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { isPartOfLake, MANIFEST_KEY, RECORD_NAME } from '../store/own-keys.js';

/** What airlake itself keeps below a folder. */
export interface OwnFiles {
  folder: string;
  /** Why they are passed over. */
  reason: string;
  has(pathBelow: string): boolean;
}

async function objectIn(path: string): Promise<object> {
  return readFile(path, 'utf8')
    .then((text) => Object(JSON.parse(text)))
    .catch(() => ({}));
}

/** The lake and the site that this folder holds, beside whatever else. `children` are the names in it. */
export async function ownFilesIn(folder: string, children: string[]): Promise<OwnFiles[]> {
  const [manifest = {}, record] = await Promise.all(
    [MANIFEST_KEY, RECORD_NAME].map((name) =>
      children.includes(name) ? objectIn(join(folder, name)) : undefined,
    ),
  );
  const found: OwnFiles[] = [];
  if ('format' in manifest && 'sources' in manifest)
    found.push({ folder, reason: 'the files of the lake in it', has: isPartOfLake });
  if (record)
    found.push({
      folder,
      reason: 'the results that airlake wrote there',
      has: (path) => Object.hasOwn(record, path),
    });
  return found;
}
