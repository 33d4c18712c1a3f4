import { open } from 'node:fs/promises';
import { Refusal } from '../../shared/errors.js';

export type FileKind = 'gzip' | 'bzip2' | 'zip' | 'text';

const ARCHIVES: [FileKind, RegExp][] = [
  ['gzip', /^1f8b/],
  ['bzip2', /^425a683[1-9]/],
  ['zip', /^504b0(304|506)/],
];

const UNPACK_FIRST = 'Unpack it and load the files inside.';
const UNSUPPORTED: [what: string, advice: string, start: RegExp][] = [
  ['a 7z archive', UNPACK_FIRST, /^377abcaf/],
  ['a RAR archive', UNPACK_FIRST, /^526172211a/],
  ['an xz archive', UNPACK_FIRST, /^fd377a585a/],
  ['a Zstandard archive', UNPACK_FIRST, /^28b52ffd/],
  ['a tar archive', UNPACK_FIRST, /^.{514}7573746172(00|202000)/],
  ['an old Excel workbook (.xls)', 'Save it as .xlsx or CSV.', /^d0cf11e0/],
  ['a Parquet file', 'Load the CSV it was made from.', /^50415231/],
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
  return ARCHIVES.find(([, start]) => start.test(hex))?.[0] ?? 'text';
}

export async function refuseKnownBinary(path: string): Promise<void> {
  const hex = (await firstBytes(path, 272)).toString('hex');
  const found = UNSUPPORTED.find(([, , start]) => start.test(hex));
  if (found) throw new Refusal(`it is ${found[0]}, which airlake does not read. ${found[1]}`);
}
