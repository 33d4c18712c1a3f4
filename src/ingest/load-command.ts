import { basename, dirname } from 'node:path';
import { baseNameOf, isPartName, isValueFolder } from '../datasets/parts.js';
import type { ReadOptions } from '../datasets/read-options.js';

export const LOAD_COMMAND = 'airlake ingest';

export function shellWord(text: string): string {
  if (/^[\w=.,:/@+-]+$/.test(text)) return text;
  // Double quotes serve every shell, unless the text has something that they do not protect.
  return /["$`!]|\\(\\|$)/.test(text) ? `'${text.replaceAll("'", "'\\''")}'` : `"${text}"`;
}

/** A part is loaded with its fellows. On AWS the path is that of a copy, so only the name means anything. */
function whatToName(path: string, name: string): string {
  if (basename(path) !== baseNameOf(name)) return name;
  if (!isPartName(name)) return path;
  let folder = dirname(path);
  while (isValueFolder(basename(folder))) folder = dirname(folder);
  return folder === '.' || folder === dirname(folder) ? path : folder;
}

/** The command that loads a file with these options. */
export function loadCommand(path: string, name: string, options: ReadOptions): string {
  const pairs = (flag: string, record = {}): [string, string][] =>
    Object.entries(record).map(([field, text]) => [flag, `${field}=${text}`]);
  const flags = [
    ['--dataset', options.dataset],
    ['--encoding', options.encoding],
    ['--date-order', options.dateOrder],
    ['--decimal-mark', options.decimalMark],
    ['--time-zone', options.timeZone],
    ['--max-rejected', options.maxRejectedPercent],
    ['--overlap', options.overlap],
    ...pairs('--column', options.columns),
    ...pairs('--value', options.values),
  ].filter(([, value]) => value !== undefined);
  const words = [whatToName(path, name).replace(/^-/, './-'), ...flags.flat()];
  return [LOAD_COMMAND, ...words.map((word) => shellWord(String(word)))].join(' ');
}
