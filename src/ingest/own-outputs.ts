import { DATASETS } from '../datasets/index.js';
import { isPartName } from '../datasets/parts.js';
import { columnNamesIn } from '../store/parquet-check.js';
import { firstBytes } from './unpack/file-kind.js';
import type { Member } from './unpack/unpack.js';

/** What the start of a file shows of who wrote it. */
export interface Heading {
  names: string[];
  /** It is laid out as `--out` writes that format, which other programs seldom do. */
  hasOwnForm: boolean;
  isParquet?: boolean;
}

/** Says which report or table has these columns. Reports are declared in a higher layer. */
export type OutputNamer = (names: string[]) => { report?: string; table?: string };

const HEAD_BYTES = 16_000;
const LAKE_FILE = /(^|[/:])(v\d+-[0-9a-f]{6}|converted\/[0-9a-f]{16}-[0-9a-f]{6}\/.+)\/part-\d+\.parquet$/;
const JSON_START = /^(\{"type":"FeatureCollection","features":)?\[(\n\{|\]\}?\n$)/;

export async function headingOf({ path, innerName }: Member): Promise<Heading> {
  const start = (await firstBytes(path, HEAD_BYTES)).toString();
  if (start.startsWith('PAR1'))
    return { names: await columnNamesIn(path).catch(() => []), hasOwnForm: false, isParquet: true };
  const [first = '', second = ''] = start.split('\n');
  if (JSON_START.test(start)) {
    const properties = second.replace(/^\{"type":"Feature","properties":|,"geometry":.*/g, '');
    return {
      names: [...properties.matchAll(/[{,]"(\w+)":/g)].map(([, name = '']) => name),
      hasOwnForm: true,
    };
  }
  if (/^-+( {2}-+)*$/.test(second)) return { names: first.trim().split(/ +/), hasOwnForm: true };
  const isOwnCsv = first.startsWith('\ufeff') && !/[A-Z\r]/.test(first);
  return { names: first.trim().split(','), hasOwnForm: isOwnCsv || innerName === 'Result' };
}

/**
 * Why a file is passed over as airlake's own, if it is. A report's answer is never data. A table's rows are,
 * so they load when the file itself is named, as when they are taken to another lake.
 */
export function whyOwnOutput(
  { names, hasOwnForm, isParquet }: Heading,
  isNamed: boolean,
  nameOf: OutputNamer,
): string | undefined {
  const { report, table } = nameOf(names);
  if (report) return `it is an answer of airlake's report ${report}`;
  return table && !isNamed && (hasOwnForm || isParquet)
    ? `it is airlake's own copy of the table ${table}; name the file itself to load it`
    : undefined;
}

/** A shell's pattern or a copy to S3 names each file of a lake, though nobody meant any. */
export function whyPartOfLake(
  { names, isParquet }: Heading,
  name: string,
  nameOf: OutputNamer,
): string | undefined {
  const table = isParquet && LAKE_FILE.test(name) ? nameOf(names).table : undefined;
  return table && `it is a file of the table ${table} in a lake; load that lake's raw/ instead`;
}

/** Some columns of one table, under airlake's own names, as `airlake sql` saves them. */
export function isSavedSelection({ names }: Heading, name: string): boolean {
  return (
    !isPartName(name) &&
    DATASETS.some(({ fields }) => names.every((column) => fields.some((field) => field.name === column)))
  );
}
