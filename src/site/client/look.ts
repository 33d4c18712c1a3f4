import type { ScaleOptions } from '@observablehq/plot';
import type { Chart } from '../../reports/chart.js';
import { type Datum, LINKS } from '../page-data.js';

/** Blue against orange, which the common kinds of colour blindness keep apart. */
export const INK = '#1c1c1c';
export const PAPER = '#fffdf9';
export const BLUE = '#17558c';
export const ORANGE = '#c8560f';
export const GREY = '#9a9a9a';
/** For series; the rest are from Okabe and Ito's palette. */
export const SERIES_COLOURS = [BLUE, ORANGE, '#56b4e9', '#009e73', '#cc79a7', '#e69f00', '#777'];
export const LAND = '#ebe6dc';

export const PLOT_STYLE = {
  fontFamily: 'inherit',
  fontSize: '12px',
  background: 'transparent',
  overflow: 'visible',
};

const EXACT = new Intl.NumberFormat('en-US', { maximumFractionDigits: 2 });
const COMPACT = new Intl.NumberFormat('en-US', { notation: 'compact', maximumSignificantDigits: 3 });

export function exact(value: number): string {
  return EXACT.format(value);
}

export function brief(value: number): string {
  return Math.abs(value) >= 1e5
    ? COMPACT.format(value)
    : exact(Number(value.toFixed(Math.abs(value) < 100 ? 1 : 0)));
}

/** For an axis that reaches this far, so that 80K does not stand as 80,000 under 100K. */
export function briefUpTo(most: number): (value: number) => string {
  return most >= 1e5 ? (value) => COMPACT.format(value) : brief;
}

export function numberIn(column: string | undefined): (row: Datum) => number {
  return (row) => (column === undefined ? 1 : Number(row[column] ?? Number.NaN));
}

export function textIn(column: string): (row: Datum) => string {
  return (row) => String(row[column] ?? '');
}

export function linkOf(row: Datum): string | undefined {
  return row[LINKS.row]?.toString();
}

export function labelOf({ label, to, bothWays }: Chart): (row: Datum) => string {
  return (row) =>
    [label, to].flatMap((column) => (column ? textIn(column)(row) : [])).join(bothWays ? ' ↔ ' : ' → ');
}

export function legendOf(names: string[]): ScaleOptions {
  return { type: 'ordinal', domain: names, range: SERIES_COLOURS, legend: names.length > 1 };
}

export function shortened(text: string, most: number): string {
  return text.length > most ? `${text.slice(0, most - 1).trimEnd()}…` : text;
}
