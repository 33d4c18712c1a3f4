import { type Dataset, isReadFromFile } from '../../datasets/dataset.js';
import { listOf } from '../../shared/text.js';
import {
  type Candidate,
  type Layout,
  mostCommon,
  type Sample,
  type SampleRow,
  startsWithRowNumbers,
} from './layout.js';

/** `Origin Airport ID`, `ORIGIN_AIRPORT_ID` and R's `origin.airport.id` are one name. */
function headerKey(name: string): string {
  return name.toLowerCase().replace(/[^\p{L}\d]/gu, '');
}

const headerKeysByDataset = new Map<Dataset, [field: string, keys: string[]][]>();

function headerKeysOf(dataset: Dataset): [field: string, keys: string[]][] {
  const known =
    headerKeysByDataset.get(dataset) ??
    dataset.fields
      .filter(isReadFromFile)
      .map(({ name, headers = [] }): [string, string[]] => [name, [...headers, name].map(headerKey)]);
  headerKeysByDataset.set(dataset, known);
  return known;
}

/** The dataset's fields that a line names. */
export function namedColumns(dataset: Dataset, header: string[]): Layout['columns'] {
  const all = header.map(headerKey);
  const unclaimed: (string | undefined)[] = [...all];
  const columns: Layout['columns'] = new Map();
  for (const [name, keys] of headerKeysOf(dataset)) {
    const free = dataset.fields.some((field) => field.name === name && field.sharesHeader) ? all : unclaimed;
    const index = keys.map((key) => free.indexOf(key)).find((found) => found >= 0);
    if (index === undefined) continue;
    columns.set(name, { index, label: header[index]?.trim() ?? name });
    unclaimed[index] = undefined;
  }
  return columns;
}

/** What the header lacks for this dataset, in words; empty if nothing. */
export function unmetNeeds(dataset: Dataset, columns: Layout['columns']): string[] {
  const isMet = (alternative: string): boolean => alternative.split('+').every((name) => columns.has(name));
  const inWords = (alternative: string): string => listOf(alternative.split('+'));
  return dataset.needs
    .filter((alternatives) => !alternatives.some(isMet))
    .map(([first = '', ...others]) =>
      others.length > 0 ? `${first} (or ${others.map(inWords).join(', or ')})` : first,
    );
}

/** A header in the published order may use names we do not know for some columns. */
function completeByPosition(dataset: Dataset, header: string[], columns: Layout['columns']): void {
  const positions = dataset.positions?.find(({ length }) => length === header.length);
  if (!positions || ![...columns].every(([name, { index }]) => positions[index] === name)) return;
  if (columns.size <= positions.length / 2) return;
  for (const [index, name] of positions.entries()) {
    const isUnknownName = !dataset.addsUp && header[index]?.trim();
    if (!columns.has(name) && isUnknownName) columns.set(name, { index, label: header[index] ?? name });
  }
}

export function matchHeader(dataset: Dataset, sample: Sample, header: SampleRow): Candidate | undefined {
  const columns = namedColumns(dataset, header.fields);
  if (unmetNeeds(dataset, columns).length > 0) return undefined;
  const score = columns.size;
  const named = header.fields.findLastIndex((name) => name.trim() !== '') + 1;
  completeByPosition(dataset, header.fields.slice(0, named), columns);

  const rows = sample.rows.filter(({ line }) => line > header.line);
  // R's write.table gives its row numbers no header.
  const hasUnnamedIndex =
    rows.every(({ fields }) => fields.length === named + 1) &&
    rows.some(({ fields }) => fields.at(-1)?.trim()) &&
    startsWithRowNumbers(rows);
  if (hasUnnamedIndex) for (const column of columns.values()) column.index++;

  // A trailing comma may be on the header, on the rows, or on both. All rows must agree: one that is wider
  // than the rest has a stray delimiter somewhere, and its values may have shifted.
  const isPadded = ({ fields }: SampleRow): boolean =>
    fields.length >= named && fields.slice(header.fields.length).every((field) => field.trim() === '');
  const widths = rows.filter(isPadded).map(({ fields }) => fields.length);
  const ownWidthFirst = [...widths.filter((width) => width === header.fields.length), ...widths];
  const usualWidth =
    widths.length > 0 && widths.length * 2 >= rows.length ? mostCommon(ownWidthFirst) : undefined;
  const width = hasUnnamedIndex ? named + 1 : (usualWidth ?? header.fields.length);
  return {
    layout: {
      dataset,
      dialect: sample.dialect,
      header: { line: header.line, text: header.text },
      width,
      columns,
    },
    rows,
    score,
  };
}
