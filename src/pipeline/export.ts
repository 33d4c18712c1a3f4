import { copyFile, mkdir, readFile, rm, stat, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { LATEST } from '../reports/publication.js';
import { mapLimited } from '../shared/concurrency.js';
import type { Storage } from '../store/storage.js';

/** Lists what was last put in the folder, so that results that no longer exist go and a user's own files stay. */
const RECORD = '.airlake-files.json';
const PLAIN_NAME = /^(\w[\w-]*\/)?\w[\w.-]*$/;

/** Makes a local folder hold the latest site and result files. */
export async function exportResults(storage: Storage, folder: string): Promise<void> {
  await mkdir(folder, { recursive: true });
  const before: Record<string, string> = await readFile(join(folder, RECORD), 'utf8')
    .then(JSON.parse)
    .catch(() => ({}));
  const files = (await storage.list(LATEST))
    .map((object) => ({ ...object, name: object.key.slice(LATEST.length) }))
    .filter(({ name }) => PLAIN_NAME.test(name));
  const stampOf = async (path: string, version: string): Promise<string> =>
    `${version} ${(await stat(path).catch(() => undefined))?.mtimeMs}`;

  const after = await mapLimited(files, 8, async ({ key, name, version }) => {
    const path = join(folder, name);
    if (before[name] !== (await stampOf(path, version))) {
      await mkdir(dirname(path), { recursive: true });
      const fetched = await storage.fetch(key, path);
      if (fetched !== path) await copyFile(fetched, path);
    }
    return [name, await stampOf(path, version)];
  });
  const gone = Object.keys(before).filter(
    (name) => PLAIN_NAME.test(name) && !files.some((file) => file.name === name),
  );
  for (const name of gone) await rm(join(folder, name), { force: true });
  await writeFile(join(folder, RECORD), JSON.stringify(Object.fromEntries(after)));
}
