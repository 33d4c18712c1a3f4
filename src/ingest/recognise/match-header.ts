import type { Dataset } from '../../datasets/dataset.js';
import {
  type Candidate,
  type Hints,
  type Layout,
  mostCommon,
  type Sample,
  type SampleRow,
  startsWithRowNumbers,
} from './layout.js';
import { namedColumns, unmetNeeds } from './named-columns.js';
import { suppliedTo } from './supplied-values.js';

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

/** A line read as the dataset's header, if it names any of its fields. It may lack some that are needed. */
export function matchHeader(
  dataset: Dataset,
  sample: Sample,
  header: SampleRow,
  hints: Hints,
): Candidate | undefined {
  if (namedColumns(dataset, header.fields, hints).size === 0) return undefined;
  const named = header.fields.findLastIndex((name) => name.trim() !== '') + 1;
  const rows = sample.rows.filter(({ line }) => line > header.line);
  // R's write.table gives its row numbers no header.
  const hasUnnamedIndex =
    rows.every(({ fields }) => fields.length === named + 1) &&
    rows.some(({ fields }) => fields.at(-1)?.trim()) &&
    startsWithRowNumbers(rows);
  const cells = rows.map(({ fields }) => (hasUnnamedIndex ? fields.slice(1) : fields));
  const columns = namedColumns(dataset, header.fields, { rows: cells, columns: hints.columns });
  const score = columns.size;
  const { values, used } = suppliedTo(dataset, (name) => columns.has(name), hints);
  if (unmetNeeds(dataset, columns, values).length === 0 && values.size === 0)
    completeByPosition(dataset, header.fields.slice(0, named), columns);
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
      values,
    },
    rows,
    header: header.fields,
    cells,
    used,
    score,
  };
}
