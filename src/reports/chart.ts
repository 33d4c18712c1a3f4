/** How a report's header asks to be drawn. Columns are given by name. docs/charts.md shows each type. */
export interface Chart {
  type:
    | 'bars'
    | 'stacks'
    | 'columns'
    | 'trend'
    | 'scatter'
    | 'months'
    | 'days'
    | 'airports'
    | 'points'
    | 'lines'
    | 'changes'
    | 'areas';
  label: string;
  /** The label of a line's far end. */
  to?: string;
  /** A row is of both directions between `label` and `to`. */
  bothWays?: boolean;
  value?: string;
  /** Several values, each with its name in the legend: the parts of a stack, the lines of a trend, the kinds of change. */
  series?: Record<string, string>;
  /** The horizontal axis of a scatter. */
  against?: string;
  /** How much a row stands on: the size of a scatter's dot; a column that stands on little is pale. */
  weight?: string;
  colour?: string;
  caption?: string;
  /** Draw this many rows, where a map needs more than the table's default. */
  top?: number;
  /** Other values of the report's parameters, for this picture alone. */
  with?: Record<string, string | number | boolean>;
  /** A report whose points are drawn over the lines. */
  points?: string;
  /** Further pictures for the same page. */
  more?: Chart[];
}

/** The columns that hold its figures. */
export function valuesOf({ value, series = {} }: Chart): string[] {
  return value === undefined ? Object.keys(series) : [value, ...Object.keys(series)];
}

export function isMap({ type }: Chart): boolean {
  return ['points', 'lines', 'changes', 'areas'].includes(type);
}

/** Every column that it reads. */
export function columnsDrawn(chart: Chart): string[] {
  const { type, label, to, against, weight, colour } = chart;
  return [
    label,
    to,
    against,
    weight,
    colour,
    ...valuesOf(chart),
    type === 'days' && 'date',
    isMap(chart) && 'wkt',
  ].filter((column) => typeof column === 'string');
}
