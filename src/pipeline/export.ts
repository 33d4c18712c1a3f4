import { copyFile, lstat, mkdir, readFile, rename, rm, stat, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { allReports } from '../reports/library.js';
import { LATEST } from '../reports/publication.js';
import { mapLimited } from '../shared/concurrency.js';
import { UserError } from '../shared/errors.js';
import { digestOfFile } from '../shared/fingerprint.js';
import { withTemporaryPath } from '../shared/scratch.js';
import { RECORD_NAME } from '../store/own-keys.js';
import type { Storage } from '../store/storage.js';
import { ownResultKeys } from './own-results.js';
import { publishedNames } from './publish.js';

/**
 * For each file that was put in the folder: its version in the lake, its time and its digest, with spaces between.
 * The digest is absent while the file is being replaced, and in the record of an earlier release.
 */
type ExportRecord = Record<string, string | undefined>;

const PLAIN_NAME = /^(\w[\w-]*\/)?\w[\w.-]*$/;

function readRecord(folder: string): Promise<ExportRecord> {
  return readFile(join(folder, RECORD_NAME), 'utf8')
    .then((text) => Object(JSON.parse(text)))
    .catch(() => ({}));
}

function writeRecord(folder: string, record: ExportRecord): Promise<void> {
  return withTemporaryPath(folder, async (path) => {
    await writeFile(path, JSON.stringify(record));
    await rename(path, join(folder, RECORD_NAME));
  });
}

/** Whose the file at a name is. One that was edited after airlake wrote it is the user's. */
async function ownerOf(
  folder: string,
  name: string,
  record: ExportRecord,
): Promise<'nobody' | 'airlake' | 'user'> {
  const path = join(folder, name);
  const stats = await lstat(path).catch(() => undefined);
  if (!stats) return 'nobody';
  if (!stats.isFile() || !Object.hasOwn(record, name)) return 'user';
  const [, modified, digest] = String(record[name]).split(' ');
  const isUntouched =
    digest === undefined || modified === String(stats.mtimeMs) || digest === (await digestOfFile(path));
  return isUntouched ? 'airlake' : 'user';
}

/** Throws if the results could meet a file of the user's in this folder. */
export async function checkExportFolder(
  folder: string,
  names: string[] = publishedNames(allReports()),
): Promise<void> {
  const record = await readRecord(folder);
  const refusal = (path: string, why: string): UserError =>
    new UserError(`${path} ${why}, and the results need that name. Move it, or give --out another folder.`);
  for (const parent of new Set(names.map((name) => dirname(join(folder, name))).concat(folder))) {
    if ((await stat(parent).catch(() => undefined))?.isDirectory() === false)
      throw refusal(parent, 'is not a folder');
  }
  await mapLimited(names, 8, async (name) => {
    if ((await ownerOf(folder, name, record)) !== 'user') return;
    throw refusal(
      join(folder, name),
      Object.hasOwn(record, name) ? 'was changed after airlake wrote it' : "is not airlake's",
    );
  });
}

/** Makes a local folder hold the latest site and result files, beside whatever else it holds. */
export async function exportResults(storage: Storage, folder: string): Promise<void> {
  const own = new Set(await ownResultKeys(storage));
  const files = (await storage.list(LATEST))
    .map((object) => ({ ...object, name: object.key.slice(LATEST.length) }))
    .filter(({ key, name }) => own.has(key) && PLAIN_NAME.test(name));
  await checkExportFolder(
    folder,
    files.map(({ name }) => name),
  );
  await mkdir(folder, { recursive: true });
  const before = await readRecord(folder);
  const stampOf = async (name: string, version: string): Promise<string> =>
    `${version} ${(await stat(join(folder, name)).catch(() => undefined))?.mtimeMs}`;

  const isCurrent = await mapLimited(files, 8, async ({ name, version }) =>
    before[name]?.startsWith(`${await stampOf(name, version)} `),
  );
  const changed = files.filter((_, index) => !isCurrent[index]);
  const record: ExportRecord = { ...before, ...Object.fromEntries(changed.map(({ name }) => [name, ''])) };
  // The names are recorded first, so that a run that dies leaves no file which the next takes for a user's.
  await writeRecord(folder, record);
  await mapLimited(changed, 8, async ({ key, name, version }) => {
    const path = join(folder, name);
    await mkdir(dirname(path), { recursive: true });
    const fetched = await storage.fetch(key, path);
    if (fetched !== path) await copyFile(fetched, path);
    record[name] = `${await stampOf(name, version)} ${await digestOfFile(path)}`;
  });
  for (const name of Object.keys(before).filter((old) => !files.some((file) => file.name === old))) {
    if (PLAIN_NAME.test(name) && (await ownerOf(folder, name, before)) === 'airlake')
      await rm(join(folder, name));
    record[name] = undefined;
  }
  await writeRecord(folder, record);
}
