import { isRawCopy, RAW } from './raw-keys.js';

export const MANIFEST_KEY = 'manifest.json';
export const PENDING = 'pending/';
export const CURATED = 'curated/';
export const LOCKS = 'locks/';
/** Folders of work under way. They are inside the lake so that a file's last step into place is a rename. */
export const WORK = '.work/';
/** Small files on their way in, which need no lease. */
export const INCOMING = '.incoming/';

/** Lists the files with ordinary names, such as index.html, that airlake put in the folder that it is in. */
export const RECORD_NAME = '.airlake-files.json';

const UUID = '[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}';
const CONVERSION = '[0-9a-f]{16}-[0-9a-f]{6}';
const PART = String.raw`part-\d+\.parquet`;
const PARTITION = String.raw`(year=\d+/\w+=\d+/)?`;

/** Each of these names holds a hash or a random part in a set place, so no file of a user's has one. */
export const MADE_UP_KEYS: [prefix: string, pattern: RegExp][] = [
  // Receipts come first, so that a sweep leaves none that names files which are gone.
  [PENDING, /^pending\/[0-9a-f]{16}\.json$/],
  ['converted/', new RegExp(String.raw`^converted/${CONVERSION}/\w+/${PARTITION}${PART}$`)],
  ['rejected/', new RegExp(String.raw`^rejected/${CONVERSION}\.jsonl$`)],
  [CURATED, new RegExp(String.raw`^curated/\w+/${PARTITION}v\d+-[0-9a-f]{6}/${PART}$`)],
];

export const TEMPORARY_NAME: RegExp = new RegExp(`^airlake-${UUID}$`);

/** The folders that a lake needs for itself. A user may keep files in them, but not a file of that name. */
export const LAKE_FOLDERS: string[] = [
  RAW,
  'reports/',
  ...MADE_UP_KEYS.map(([prefix]) => prefix),
  ...[LOCKS, WORK, INCOMING],
];

/** Whether a file below a lake's folder is part of the lake. */
export function isPartOfLake(key: string): boolean {
  return (
    key === MANIFEST_KEY ||
    isRawCopy(key) ||
    MADE_UP_KEYS.some(([, pattern]) => pattern.test(key)) ||
    /^reports\/((latest|tables|dated|cache)\/|publication\.json$)/.test(key) ||
    new RegExp(String.raw`^locks/${UUID}\.json$`).test(key)
  );
}
