/** How a report's header asks to be drawn. Values are column names. */
export interface Chart {
  type: 'bars' | 'months' | 'days' | 'airports' | 'points' | 'lines' | 'areas';
  label: string;
  /** The label of a line's far end. */
  to?: string;
  value?: string;
  colour?: string;
  /** Draw this many rows, where a map needs more than the table's default. */
  top?: number;
  /** A report whose points are drawn over the lines. */
  points?: string;
}
