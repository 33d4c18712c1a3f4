import { open } from 'node:fs/promises';
import { Refusal } from '../../shared/errors.js';

export type FileKind = 'gzip' | 'bzip2' | 'xz' | 'zstd' | 'zip' | 'tar' | 'plain';

export const READABLE =
  'CSV and .dat files, Parquet and .xlsx, also inside .zip, .tar, .gz, .bz2, .xz and .zst';

const ARCHIVES: [FileKind, RegExp][] = [
  ['gzip', /^1f8b/],
  ['bzip2', /^425a683[1-9]/],
  ['xz', /^fd377a585a00/],
  // pzstd starts with a frame to be skipped.
  ['zstd', /^(28b52ffd|5.2a4d18)/],
  ['zip', /^504b0(304|506)/],
  ['tar', /^.{514}7573746172(00|202000)/],
];

const UNPACK_FIRST = 'Unpack it and load the files inside.';
const SAVE_AGAIN = 'Save the table as Parquet or CSV.';
const UNSUPPORTED: [what: string, advice: string, start: RegExp][] = [
  ['a 7z archive', UNPACK_FIRST, /^377abcaf/],
  ['a RAR archive', UNPACK_FIRST, /^526172211a/],
  ['an old Excel workbook (.xls)', 'Save it as .xlsx or CSV.', /^d0cf11e0/],
  ['an ORC file', SAVE_AGAIN, /^4f5243[01]/],
  ['an Avro file', SAVE_AGAIN, /^4f626a01/],
  ['an Arrow (Feather) file', SAVE_AGAIN, /^4152524f5731/],
  ['an SQLite database', SAVE_AGAIN, /^53514c69746520666f726d6174/],
  ['a PDF document', 'Load the data file that it describes.', /^255044462d/],
];

export async function firstBytes(path: string, count: number): Promise<Buffer> {
  const file = await open(path);
  try {
    const { buffer, bytesRead } = await file.read(Buffer.alloc(count), 0, count, 0);
    return buffer.subarray(0, bytesRead);
  } finally {
    await file.close();
  }
}

/** Judged by the first bytes, because names lie: a failed download is a web page called .zip. */
export async function kindOf(path: string): Promise<FileKind> {
  const hex = (await firstBytes(path, 272)).toString('hex');
  return ARCHIVES.find(([, start]) => start.test(hex))?.[0] ?? 'plain';
}

export async function refuseKnownBinary(path: string): Promise<void> {
  const hex = (await firstBytes(path, 272)).toString('hex');
  const found = UNSUPPORTED.find(([, , start]) => start.test(hex));
  if (found) throw new Refusal(`it is ${found[0]}, which airlake does not read. ${found[1]}`);
}
