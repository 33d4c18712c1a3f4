import type { ReadOptions } from './read-options.js';

/** What Spark, Hadoop, Dask, Arrow, DuckDB and Polars call the files of one table. */
const PART = /^(part[-._](?:[mr]-)?\d+|data_\d+(?=\.)|\d+\.part|\d{8}(?=\.parquet)|[0-9a-f]{32}-\d+)(.*)$/i;
/** Spark and Arrow give all the parts of one write the same id. */
const WRITE_ID = /[0-9a-f]{8}(-?[0-9a-f]{4}){3}-?[0-9a-f]{12}|tid-\d+/i;
const VERSION_FOLDER = /=(19|20)\d\d|^(v|version|run|run_?id|snapshot)=/i;
/** What Hive and Spark call the folder of rows that have no value. */
const NO_VALUE = '__HIVE_DEFAULT_PARTITION__';

/** A source's name has `/` after a folder and `:` after an archive. */
function stepsOf(name: string): string[] {
  return name.split(/\/|(?<=\.\w+):/);
}

export function baseNameOf(name: string): string {
  return stepsOf(name).at(-1) ?? '';
}

export function isPartName(name: string): boolean {
  return PART.test(baseNameOf(name));
}

export function writeIdOf(name: string): string | undefined {
  return isPartName(name) ? WRITE_ID.exec(baseNameOf(name))?.[0] : undefined;
}

export function isValueFolder(folder: string): boolean {
  return /^[^=]+=/.test(folder);
}

function unescaped(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

function keyOf(folder: string): string {
  return unescaped(folder.slice(0, folder.indexOf('=')));
}

/** The columns that folders such as `Year=2008/Month=1/` in a file's name stand for. */
export function folderValuesIn(name: string): Record<string, string> {
  return Object.fromEntries(
    stepsOf(name)
      .slice(0, -1)
      .filter(isValueFolder)
      .map((folder) => {
        const value = folder.slice(folder.indexOf('=') + 1);
        return [keyOf(folder), value === NO_VALUE ? '' : unescaped(value)];
      }),
  );
}

interface Named {
  name: string;
  options: ReadOptions;
}

/** The same for all the parts of one table; undefined for a file that is a table by itself. */
export function wholeOf({ name, options }: Named): string | undefined {
  const isPart = isPartName(name);
  if (!isPart && options.folders === undefined) return undefined;
  // A dated folder that supplies no column holds one version of the table, unless one write made them all.
  const writeId = writeIdOf(name);
  const isVersion = (folder: string): boolean =>
    VERSION_FOLDER.test(folder) && !writeId && !(keyOf(folder) in (options.folders ?? {}));
  const folders = stepsOf(name)
    .slice(0, -1)
    .filter((folder) => !isValueFolder(folder) || isVersion(folder));
  return [...folders, writeId].join('/');
}

/** Of a look-up's sources, oldest first, those that make up the table: the latest and its fellow parts. */
export function partsOfLatest<Source extends Named>(sources: Source[]): Source[] {
  const latest = sources.at(-1);
  const whole = latest && wholeOf(latest);
  if (whole === undefined) return sources.slice(-1);
  const parts = sources.filter((source) => wholeOf(source) === whole);
  return parts.filter((part) => part === parts.findLast(({ name }) => name === part.name));
}
