import { constants } from 'node:fs';
import { access, readdir, realpath, stat } from 'node:fs/promises';
import { basename, dirname, join, relative, resolve, sep } from 'node:path';
import { isPartName, isValueFolder } from '../datasets/parts.js';
import { systemCodeOf } from '../shared/errors.js';
import { fingerprint } from '../shared/fingerprint.js';
import { type OwnFiles, ownFilesIn } from './own-files.js';
import { whyLogged } from './table-logs.js';

export interface FoundFile {
  path: string;
  /** Its name, or its path below the folder that was given. See `fullName`. */
  name: string;
  /** It was given itself, not found in a folder. */
  isNamed: boolean;
  bytes: number;
  stamp: string;
}

export interface Found {
  files: FoundFile[];
  refused: { name: string; cause: string }[];
  ignored: { name: string; reason: string }[];
}

/** What Spark, Hadoop and Dask write beside the parts of a table. Unfinished parts lie in `_temporary`. */
export const MARKER =
  /^(_SUCCESS|_(started|committed)_(vacuum)?\d+|_(common_|spark_)?metadata|_temporary|\..+\.crc|.*_\$folder\$)$/;

/** That, and what operating systems and Office leave in folders. */
export const CLUTTER = new RegExp(`^(\\.|~\\$|__MACOSX$|Thumbs\\.db$|desktop\\.ini$)|${MARKER.source}`, 'i');

const CAUSES: Record<string, string> = {
  ENOENT: 'there is no such file or folder. Check the path.',
  ENOTDIR: 'there is no such file or folder. Check the path.',
  EACCES: 'permission to read it is denied.',
  ELOOP: 'it is a link that leads back to itself.',
};

export async function stampOf(path: string): Promise<string> {
  const { size, mtimeNs, ctimeNs, ino } = await stat(path, { bigint: true });
  return fingerprint([await realpath(path), ...[size, mtimeNs, ctimeNs, ino].map(String)]);
}

/**
 * A name starts higher up than what was given where the folders there say something of the file: at one such as
 * `Year=2008`, and for a part at the folder of its table.
 */
function fullName(path: string, below: string): string {
  const steps = resolve(path).split(sep);
  const firstValue = steps.slice(0, -1).findIndex(isValueFolder);
  const told = firstValue < 0 ? steps.length - 1 : firstValue;
  const start = Math.min(
    isPartName(steps.at(-1) ?? '') ? told - 1 : told,
    steps.length - below.split('/').length,
  );
  return steps.slice(Math.max(1, start)).join('/');
}

/** A shell's `table/*.parquet` names the parts and leaves out the log. */
async function whyPartOfLogged(path: string): Promise<string | undefined> {
  if (!path.endsWith('.parquet')) return undefined;
  let folder = dirname(resolve(path));
  while (isValueFolder(basename(folder))) folder = dirname(folder);
  return whyLogged(await readdir(folder).catch(() => []));
}

/** The files in the order given, each folder's by name. Folders in `except` are not entered from above. */
export async function findFiles(paths: string[], except: string[]): Promise<Found> {
  const files: FoundFile[] = [];
  const refused: { name: string; cause: string }[] = [];
  const excepted = new Set(await Promise.all(except.map((folder) => realpath(folder).catch(() => folder))));
  const entered = new Set<string>();

  const passedOver = new Set<OwnFiles>();

  async function visit(path: string, name: string, above: OwnFiles[]): Promise<void> {
    const own = above.find(({ folder, has }) => has(relative(folder, path).replaceAll(sep, '/')));
    if (own) return void passedOver.add(own);
    try {
      const stats = await stat(path);
      if (stats.isDirectory()) {
        const real = await realpath(path);
        if (entered.has(real) || (name !== '' && excepted.has(real))) return;
        entered.add(real);
        const all = await readdir(path);
        const cause = whyLogged(all);
        if (cause) return void refused.push({ name: path, cause });
        const within = [...above, ...(await ownFilesIn(path, all))];
        const children = all.filter((child) => !CLUTTER.test(child)).sort();
        if (children.length === 0 && name === '')
          refused.push({ name: path, cause: 'the folder has no files.' });
        for (const child of children)
          await visit(join(path, child), name ? `${name}/${child}` : child, within);
      } else if (stats.isFile()) {
        await access(path, constants.R_OK);
        const cause = name === '' ? await whyPartOfLogged(path) : undefined;
        if (cause) return void refused.push({ name: path, cause });
        files.push({
          path,
          name: fullName(path, name),
          isNamed: name === '',
          bytes: stats.size,
          stamp: await stampOf(path),
        });
      } else {
        refused.push({
          name: path,
          cause: 'it is a pipe or a device. Save its content as a file and load that.',
        });
      }
    } catch (error) {
      const cause = CAUSES[systemCodeOf(error) ?? ''];
      if (cause === undefined) throw error;
      refused.push({ name: path, cause });
    }
  }

  for (const path of paths) await visit(path, '', []);
  return { files, refused, ignored: [...passedOver].map(({ folder, reason }) => ({ name: folder, reason })) };
}
