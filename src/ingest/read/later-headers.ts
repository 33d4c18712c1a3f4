import { listOf } from '../../shared/text.js';
import { splitterFor } from '../recognise/dialect.js';
import { headerKey } from '../recognise/header-key.js';
import { type Layout, type SampleRow, valuesByField } from '../recognise/layout.js';
import { headerKeysOf, namedColumns, unmetNeeds } from '../recognise/named-columns.js';

/** The rows under one header. Files that were joined end to end have several. */
export interface Section {
  layout: Layout;
  /** Why none of its rows can be read. */
  problem?: string;
}

const TWO_NUMBERS = /(^|[,;\t|])[ "]*-?\d.*[,;\t|][ "]*-?\d/;
const FEWEST_UNKNOWN_NAMES = 4;

/** A cheap test that spares nearly every row of data a closer look. */
export function mayBeHeader(text: string): boolean {
  return !TWO_NUMBERS.test(text);
}

const knownKeysByLayout = new WeakMap<Layout, Set<string>>();

/** Most rows of a look-up pass `mayBeHeader`, and matching each to the dataset's columns would be slow. */
function hasKnownName(first: Layout, fields: string[]): boolean {
  const known =
    knownKeysByLayout.get(first) ??
    new Set([
      ...headerKeysOf(first.dataset).flatMap(([, keys]) => keys),
      ...[...first.columns.values()].map(({ label }) => headerKey(label)),
    ]);
  knownKeysByLayout.set(first, known);
  return fields.some((name) => known.has(headerKey(name)));
}

export function isHeader(first: Layout, fields: string[]): boolean {
  if (!hasKnownName(first, fields)) return false;
  const { dataset } = first;
  const known = columnsNamedBy(first, fields).size;
  const names = fields.filter((name) => name.trim() !== '');
  // A look-up's rows are words too, so it takes more to tell its header from them.
  if (!dataset.addsUp) return known >= 2 && (known > names.length / 2 || known >= first.columns.size);
  return known >= 2;
}

/** Traffic has numbers on every row, so a full line of different words is a header in names that we do not know. */
export function isUnknownHeader({ dataset, width }: Layout, fields: string[]): boolean {
  if (!dataset.addsUp) return false;
  const names = new Set(fields.map((name) => name.trim()).filter((name) => /^\p{L}.{2}/u.test(name)));
  return names.size >= Math.max(FEWEST_UNKNOWN_NAMES, width - 1, fields.length - 1);
}

/** The header in a line that is a last row and a header in one, because the first file had no final line end. */
export function headerBehindRow(first: Layout, width: number, fields: string[]): string[] | undefined {
  const [joint = '', ...rest] = fields.slice(width - 1);
  if (rest.length === 0 || !isHeader(first, rest)) return undefined;
  const known = columnsNamedBy(first, rest).size;
  const endings = [...joint].map((_, start) => joint.slice(start));
  return [endings.find((name) => columnsNamedBy(first, [name, ...rest]).size > known) ?? '', ...rest];
}

/** How to read what follows a header, given the next few rows. */
export function sectionUnder(first: Layout, header: SampleRow, next: SampleRow[]): Section {
  const end = next.findIndex(({ text, fields }) => mayBeHeader(text) && isHeader(first, fields));
  const rows = end < 0 ? next : next.slice(0, end);
  const { dataset, values } = first;
  const columns = columnsNamedBy(
    first,
    header.fields,
    rows.map(({ fields }) => fields),
  );
  const layout = {
    ...first,
    header: { line: header.line, text: header.text },
    width: widthUnder(header.fields, rows),
    columns,
  };
  const lacking = unmetNeeds(dataset, columns, values);
  const refused = (cause: string): Section => ({
    layout,
    problem: `it is under the header on line ${header.line}, which ${cause}; load that part as a file of its own`,
  });
  if (lacking.length > 0) return refused(`lacks ${listOf(lacking)}`);
  const isDoubted = (some: Layout): boolean =>
    dataset.doubt?.(valuesByField({ layout: some, rows })) !== undefined;
  if (dataset.addsUp && isDoubted(layout) && !isDoubted(first))
    return refused(`is not that of ${dataset.title}`);
  return { layout };
}

/** A trailing comma may be on the header, on the rows, or on both. */
function widthUnder(header: string[], rows: SampleRow[]): number {
  const named = header.findLastIndex((name) => name.trim() !== '') + 1;
  const padded = rows
    .map(({ fields }) => fields)
    .filter(
      (fields) => fields.length >= named && fields.slice(header.length).every((field) => !field.trim()),
    );
  const width = padded[0]?.length ?? header.length;
  return padded.some(({ length }) => length === header.length) ? header.length : width;
}

/** A name means what it meant in the first header, where `--column` or the values below it may have decided. */
function columnsNamedBy(
  { dataset, dialect, header, columns }: Layout,
  names: string[],
  rows?: string[][],
): Layout['columns'] {
  if (!header) return namedColumns(dataset, names, { rows });
  const labels = Object.fromEntries([...columns].map(([name, { label }]) => [name, label]));
  const firstNames = splitterFor(dialect)(header.text);
  const unread = (typeof firstNames === 'string' ? [] : firstNames)
    .map((name) => name.trim())
    .filter((name) => !Object.values(labels).includes(name));
  // A name that was passed over for a better one counts again where the better one is gone.
  const isRunnerUp = (name: string): boolean =>
    [...namedColumns(dataset, [name]).keys()].some((field) => columns.has(field));
  const kept = names.map((name) => (unread.includes(name.trim()) && !isRunnerUp(name) ? '' : name));
  return namedColumns(dataset, kept, { rows, columns: labels });
}
