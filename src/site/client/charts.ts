import * as Plot from '@observablehq/plot';
import { type Datum, type Figure, headingOf } from '../page-data.js';
import { key } from './dom.js';
import {
  BLUE,
  brief,
  exact,
  labelOf,
  legendOf,
  linkOf,
  numberIn,
  ORANGE,
  PAPER,
  PLOT_STYLE,
  shortened,
  textIn,
} from './look.js';

const ROW_HEIGHT = 23;
const CHARACTER_WIDTH = 6.8;
/** So that one long name does not take the room of all the bars. */
const LONGEST_LABEL = 36;
/** A column that stands on less than this share of the weightiest is too thin to be called highest or lowest. */
const THIN = 0.05;

/** The frame of a chart with one row for each label. Rows go by position, as two may have the same name. */
export function rowsFrame(labels: string[], width: number, ariaLabel: string): Plot.PlotOptions {
  const most = Math.min(LONGEST_LABEL, Math.floor((width * 0.42) / CHARACTER_WIDTH));
  const shown = labels.map((label) => shortened(label, most));
  const isUpperCase = shown.every((label) => label === label.toUpperCase());
  return {
    ariaLabel,
    style: PLOT_STYLE,
    width,
    height: labels.length * ROW_HEIGHT + 8,
    marginTop: 4,
    marginBottom: 4,
    marginLeft:
      Math.max(...shown.map(({ length }) => length)) * CHARACTER_WIDTH * (isUpperCase ? 1.2 : 1) + 14,
    marginRight: 52,
    x: { axis: null, zero: true },
    y: {
      type: 'band',
      domain: labels.map((_, index) => index),
      tickFormat: (index: number) => shown[index],
      tickSize: 0,
      label: null,
      padding: 0.22,
    },
  };
}

export function byPosition(_: Datum, index: number): number {
  return index;
}

export function bars({ chart, rows }: Figure, width: number, fill = BLUE): Element {
  const value = numberIn(chart.value);
  const label = labelOf(chart);
  return Plot.plot({
    ...rowsFrame(rows.map(label), Math.min(width, 860), `Bar chart of ${headingOf(chart.value ?? '')}`),
    marks: [
      Plot.barX(rows, {
        y: byPosition,
        x: value,
        fill,
        href: linkOf,
        title: (row) => `${label(row)}: ${exact(value(row))}`,
      }),
      Plot.text(rows, {
        y: byPosition,
        x: value,
        text: (row) => brief(value(row)),
        textAnchor: 'start',
        dx: 5,
      }),
    ],
  });
}

export function stacks({ chart, rows }: Figure, width: number): Element[] {
  const label = labelOf(chart);
  const series = Object.entries(chart.series ?? {});
  const sumOf = (some: { value: number }[]): number => some.reduce((sum, { value }) => sum + value, 0);
  const stacked = rows.map((row, place) =>
    series.map(([column, name]) => ({
      place,
      name,
      value: Number(row[column] ?? 0),
      label: label(row),
      row,
    })),
  );
  const parts = stacked.flat();
  const percent = (part: number, whole: number): string => `${brief((100 * part) / (whole || 1))}%`;
  const names = series.map(([, name]) => name);
  const shares = names.map(
    (name) => `${name} ${percent(sumOf(parts.filter((part) => part.name === name)), sumOf(parts))}`,
  );
  const plot = Plot.plot({
    ...rowsFrame(rows.map(label), Math.min(width, 860), `Stacked bars of ${names.join(', ')}`),
    color: legendOf(names),
    marks: [
      Plot.barX(parts, {
        y: 'place',
        x: 'value',
        fill: 'name',
        href: ({ row }) => linkOf(row),
        title: (part) =>
          `${part.label}\n${part.name}: ${exact(part.value)} (${percent(part.value, sumOf(stacked[part.place] ?? []))})`,
      }),
      Plot.text(stacked.map(sumOf), {
        y: (_, place) => place,
        x: (total) => total,
        text: brief,
        textAnchor: 'start',
        dx: 5,
      }),
    ],
  });
  return [plot, key(`Of all that is drawn: ${shares.join(', ')}.`)];
}

/** Upright and in the rows' own order, for hours, weekdays and the like. */
export function columns({ chart, rows }: Figure, width: number): Element[] {
  const [label, value, weight] = [labelOf(chart), numberIn(chart.value), numberIn(chart.weight)];
  const least = THIN * Math.max(...rows.map(weight));
  const ranked = rows.filter((row) => weight(row) >= least).sort((a, b) => value(b) - value(a));
  const [highest, lowest] = [ranked[0], ranked.at(-1)];
  const marked = highest && lowest && value(highest) > value(lowest) ? [highest, lowest] : [];
  const plotWidth = Math.min(width, 860, 60 + rows.length * 90);
  const room = (plotWidth - 44) / rows.length;
  const longest = Math.max(...rows.map((row) => label(row).length));
  const letters =
    longest * CHARACTER_WIDTH < room
      ? longest
      : Math.min(longest, Math.max(3, Math.floor(room / CHARACTER_WIDTH) - 3));
  const every = Math.ceil((letters * CHARACTER_WIDTH + 4) / room);
  const weighed = chart.weight && headingOf(chart.weight).toLowerCase();
  const plot = Plot.plot({
    ariaLabel: `Column chart of ${headingOf(chart.value ?? '')}`,
    style: PLOT_STYLE,
    width: plotWidth,
    height: 280,
    marginLeft: 40,
    marginRight: 4,
    x: {
      type: 'band',
      domain: rows.map(byPosition),
      label: null,
      tickSize: 0,
      tickFormat: (place: number) => (place % every === 0 ? label(rows[place] ?? {}).slice(0, letters) : ''),
    },
    y: { grid: true, label: null, tickFormat: brief, nice: true },
    marks: [
      Plot.barY(rows, {
        x: byPosition,
        y: value,
        fill: (row) => (marked[0] === row ? ORANGE : BLUE),
        fillOpacity: (row) => (weight(row) < least ? 0.3 : 1),
        title: (row) =>
          `${label(row)}: ${exact(value(row))}${weighed ? `\n${exact(weight(row))} ${weighed}` : ''}`,
      }),
      Plot.text(rows, {
        x: byPosition,
        y: value,
        text: (row) => (room > 30 || marked.includes(row) ? brief(value(row)) : ''),
        dy: -8,
        fontSize: 11,
        fill: 'currentColor',
        stroke: PAPER,
      }),
      Plot.ruleY([0]),
    ],
  });
  const [first, last] = marked.map((row) => `${label(row)} (${brief(value(row))})`);
  return [
    plot,
    key(
      first && `Highest: ${first}. Lowest: ${last}.`,
      ranked.length < rows.length &&
        `Pale columns have fewer than ${exact(Math.ceil(least))} ${weighed} and are not ranked.`,
    ),
  ];
}

export function months({ chart, rows }: Figure, width: number): Element {
  const [label, value] = [textIn(chart.label), numberIn(chart.value)];
  const start = (row: Datum): Date => new Date(`${label(row)}-01`);
  const isFew = rows.length <= 12;
  const title = (row: Datum): string => `${label(row)}: ${exact(value(row))}`;
  return Plot.plot({
    ariaLabel: `Column chart of ${headingOf(chart.value ?? '')} by month`,
    style: PLOT_STYLE,
    width: isFew ? Math.min(width, 120 + rows.length * 110) : width,
    height: 320,
    marginLeft: 52,
    marginBottom: 40,
    x: isFew
      ? { type: 'band', label: null, tickFormat: (month: string) => month.split('-').reverse().join('\n') }
      : { label: null },
    y: { grid: true, label: null, tickFormat: brief },
    marks: [
      isFew
        ? Plot.barY(rows, { x: label, y: value, fill: BLUE, title })
        : Plot.rectY(rows, { x: start, interval: 'month', y: value, fill: BLUE, title, inset: 0 }),
      Plot.ruleY([0]),
    ],
  });
}

export function days({ chart, rows }: Figure, width: number): Element {
  const [label, value] = [textIn(chart.label), numberIn(chart.value)];
  const day = (row: Datum): number => Number(textIn('date')(row).slice(8));
  const heading = headingOf(chart.value ?? '');
  return Plot.plot({
    ariaLabel: `${heading} for each airport and day`,
    style: PLOT_STYLE,
    width,
    height: new Set(rows.map(label)).size * 20 + 44,
    marginLeft: 44,
    marginTop: 36,
    marginBottom: 8,
    x: {
      axis: 'top',
      label: 'Day of the month',
      tickSize: 0,
      tickFormat: (n: number) => (width > 640 || n % 5 === 0 ? String(n) : ''),
    },
    y: { label: null, tickSize: 0 },
    color: { type: 'sqrt', scheme: 'oranges', legend: true, label: heading, zero: true },
    marks: [
      Plot.cell(rows, {
        x: day,
        y: label,
        fill: value,
        stroke: PAPER,
        href: linkOf,
        title: (row) => `${label(row)} on ${row.date}: ${exact(value(row))}`,
      }),
    ],
  });
}
