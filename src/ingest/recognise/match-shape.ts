import type { Dataset } from '../../datasets/dataset.js';
import { isBlank } from './dialect.js';
import {
  type Candidate,
  type Hints,
  mostCommon,
  type Sample,
  type SampleRow,
  startsWithRowNumbers,
} from './layout.js';
import { namedColumns } from './named-columns.js';
import { suppliedTo } from './supplied-values.js';

/** Columns that a user added after the published ones. */
const MOST_EXTRA_COLUMNS = 3;

/** The names that pandas, R, Spark and DuckDB make up for a file that had none. */
function isMadeUpHeader({ fields }: SampleRow): boolean {
  const numbers = fields
    .filter((name) => name !== '')
    .map((name) => /^(?:V|X|_c|col(?:umn)?_?)?(\d+)$/i.exec(name)?.[1]);
  return numbers.length > 1 && numbers.every((number, i) => Number(number) === Number(numbers[0]) + i);
}

/**
 * Tries a file without a usable header against each published column order of a dataset.
 * `trusting` accepts any rows of the right width, for when the user has named the dataset.
 */
export function matchShape(dataset: Dataset, sample: Sample, trusting: boolean, hints: Hints): Candidate[] {
  const [first] = sample.rows;
  if (!first || !dataset.positions) return [];
  const hasHeader = isMadeUpHeader(first);
  const rows = hasHeader ? sample.rows.slice(1) : sample.rows;
  // A header that names columns but lacks some must be reported as such, not read as a row.
  if (!hasHeader && namedColumns(dataset, first.fields).size > Math.max(1, first.fields.length / 3))
    return [];
  const offsets = startsWithRowNumbers(rows) ? [0, 1] : [0];

  // Spark writes no header unless it is told to, and leaves out the columns that its folders are named for.
  const inFolders = suppliedTo(dataset, () => false, { folders: hints.folders }).values;
  const orders = dataset.positions.flatMap((positions) => {
    const rest = positions.filter((name) => !inFolders.has(name));
    return rest.length < positions.length ? [positions, rest] : [positions];
  });

  return orders.flatMap((positions) =>
    offsets.flatMap((offset) => {
      const shape = Object.entries(dataset.shape ?? {}).filter(([name]) => positions.includes(name));
      const end = offset + positions.length;
      const hasShape = ({ fields }: SampleRow): boolean =>
        shape.every(([name, pattern]) =>
          pattern.test(fields[offset + positions.indexOf(name)]?.trim() ?? ''),
        );
      const wideEnough = rows.filter(({ fields }) => fields.length >= end);
      const shaped = wideEnough.filter(hasShape);
      const width = mostCommon((shaped.length > 0 ? shaped : wideEnough).map(({ fields }) => fields.length));
      const fitting = shaped.filter(({ fields }) => fields.length === width);
      const hasExtras = fitting.some(({ fields }) => !isBlank(fields.slice(end)));
      // Two or three columns fit by chance far more easily than eight, and the start of a row than all of it.
      const share = hasExtras ? 0.9 : positions.length > 3 ? 0.2 : 0.5;
      if (width === undefined || (fitting.length < Math.max(1, rows.length * share) && !trusting)) return [];
      if (width - end > MOST_EXTRA_COLUMNS) return [];
      const columns = new Map(positions.map((name, index) => [name, { index: index + offset, label: name }]));
      const header = hasHeader ? { line: first.line, text: first.text } : undefined;
      const { values, used } = suppliedTo(dataset, (name) => columns.has(name), hints);
      const layout = { dataset, dialect: sample.dialect, header, width, columns, values };
      return [{ layout, rows, cells: [], used, score: fitting.length + positions.length / (width + 1) }];
    }),
  );
}
