export const RAW = 'raw/';

/** A numbered folder keeps equal names apart, and lets raw/ be ingested again in the order it arrived. */
const COPY_FOLDER = /^raw\/(\d{6})-[0-9a-f]{16}\//;

/** Where airlake keeps a file that it was given. `identity` is 16 hexadecimal digits. */
export function rawCopyKey(number: number, identity: string, name: string): string {
  return `${RAW}${String(number).padStart(6, '0')}-${identity}/${name}`;
}

export function isRawCopy(key: string): boolean {
  return COPY_FOLDER.test(key);
}

export function copyFolderOf(key: string): string {
  return COPY_FOLDER.exec(key)?.[0] ?? key;
}

export function nextRawNumber(keys: string[]): number {
  return keys.reduce((highest, key) => Math.max(highest, Number(COPY_FOLDER.exec(key)?.[1] ?? 0)), 0) + 1;
}

/** The name that a user knows a raw file by. */
export function nameOfRawKey(key: string): string {
  return key.replace(COPY_FOLDER, RAW).slice(RAW.length);
}
