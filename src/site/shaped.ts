import { type Chart, columnsDrawn, valuesOf } from '../reports/chart.js';
import { type Datum, type Figure, LINKS } from './page-data.js';

/** A bar chart longer than this is a table. */
const MOST_BARS = 20;

/** What a chart draws of some rows; undefined if that is nothing. Bars are longest first, unless `isInOrder`. */
export function shaped(chart: Chart, given: Datum[], isInOrder = false): Figure | undefined {
  const wanted = [...columnsDrawn(chart), LINKS.row, ...LINKS.ends];
  const values = valuesOf(chart);
  const hasFigures = (row: Datum): boolean =>
    (values.length === 0 || values.some((column) => row[column] !== null)) &&
    row[chart.against ?? ''] !== null;
  const all = given
    .map(
      (row): Datum => Object.fromEntries(Object.entries(row).filter(([column]) => wanted.includes(column))),
    )
    .filter(hasFigures);
  if (all.length === 0) return undefined;
  const located = all.filter(({ wkt }) => wkt !== null);
  // With no look-up there are no positions, and a map becomes bars.
  if (chart.type === 'bars' || chart.type === 'stacks' || (located.length === 0 && values.length > 0)) {
    const lengthOf = (row: Datum): number => values.reduce((sum, column) => sum + Number(row[column]), 0);
    const rows = isInOrder
      ? all.slice(-MOST_BARS)
      : all.slice(0, MOST_BARS).sort((a, b) => lengthOf(b) - lengthOf(a));
    if (chart.series && rows.every((row) => lengthOf(row) === 0)) return undefined;
    return { chart: { ...chart, type: chart.series ? 'stacks' : 'bars' }, rows };
  }
  return located.length > 0 ? { chart, rows: located } : undefined;
}
