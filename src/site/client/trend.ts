import * as Plot from '@observablehq/plot';
import { type Figure, headingOf } from '../page-data.js';
import { key } from './dom.js';
import { brief, briefUpTo, exact, legendOf, numberIn, PAPER, PLOT_STYLE, textIn } from './look.js';
import { spanOf, ticksOf } from './time-axis.js';

const TICK_WIDTH = 48;

/** A total is seen against zero. A share or a mean is not, but with enough room that a small change looks small. */
function domainOf(columns: string[], values: number[]): [number, number] {
  const [low, high] = [Math.min(...values), Math.max(...values)];
  const room = Math.max(high - low, Math.abs(high) / 2) / 8 || 1;
  const isTotal = !columns.some((column) => /_pct$|^avg_|_per_/.test(column));
  const most =
    columns.every((column) => column.endsWith('_pct')) && high <= 100 ? 100 : Number.POSITIVE_INFINITY;
  return [low < 0 ? low - room : isTotal ? 0 : Math.max(0, low - room), Math.min(most, high + room)];
}

/** A line over time. It breaks where a period is missing, and never sets a year's total beside a month's. */
export function trend({ chart, rows }: Figure, width: number): Element[] {
  const label = textIn(chart.label);
  const dated = rows.flatMap((row) => {
    const span = spanOf(label(row));
    return span ? [{ ...span, row }] : [];
  });
  if (dated.length === 0) return [];
  const months = Math.min(...dated.map((span) => span.months));
  const byStart = new Map(
    dated.filter((span) => span.months === months).map(({ start, row }) => [start, row]),
  );
  const [first, last] = [Math.min(...byStart.keys()), Math.max(...byStart.keys())];
  const starts = Array.from({ length: (last - first) / months + 1 }, (_, index) => first + index * months);
  const series = Object.entries(chart.series ?? { [chart.value ?? '']: headingOf(chart.value ?? '') });
  const points = series.flatMap(([column, name]) =>
    starts.map((start) => {
      const row = byStart.get(start) ?? {};
      return { start, name, value: numberIn(column)(row), label: label(row) };
    }),
  );
  const known = points.filter(({ value }) => !Number.isNaN(value));
  const plotWidth = Math.min(width, 140 + starts.length * 160);
  const room = (plotWidth - 100) / starts.length;
  const ticks = ticksOf(first, last, months, (plotWidth - 100) / TICK_WIDTH);
  const position = { x: 'start', y: 'value' };
  const names = series.map(([, name]) => name);
  const isDip = (index: number): boolean =>
    [index - 1, index + 1].every((other) => (known[other]?.value ?? 0) > (known[index]?.value ?? 0));
  const figures = [false, true].map((isBelow) =>
    Plot.text(
      known.filter((_, index) => isDip(index) === isBelow),
      {
        ...position,
        text: ({ value }) => brief(value),
        dy: isBelow ? 14 : -12,
        fill: 'currentColor',
        stroke: PAPER,
      },
    ),
  );
  const plot = Plot.plot({
    ariaLabel: `Line chart of ${names.join(', ')} over time`,
    style: PLOT_STYLE,
    width: plotWidth,
    height: width < 600 ? 240 : 300,
    marginTop: 24,
    marginLeft: 52,
    marginRight: 8,
    marginBottom: 40,
    x: { label: null, inset: 20, ticks: [...ticks.keys()], tickFormat: (at: number) => ticks.get(at) },
    y: {
      grid: true,
      label: null,
      tickFormat: briefUpTo(Math.max(...known.map(({ value }) => value))),
      nice: 5,
      ticks: 5,
      domain: domainOf(
        series.map(([column]) => column),
        known.map(({ value }) => value),
      ),
    },
    color: legendOf(names),
    marks: [
      Plot.line(points, { ...position, stroke: 'name', strokeWidth: 2 }),
      Plot.dot(known, {
        ...position,
        fill: 'name',
        r: room > 12 ? 3.5 : 1.5,
        title: (point) => `${point.label}\n${point.name}: ${exact(point.value)}`,
      }),
      room > 44 && series.length === 1 ? figures : [],
    ],
  });
  return [
    plot,
    key(
      byStart.size < starts.length && 'The line breaks where there are no figures.',
      byStart.size < rows.length &&
        `Totals of longer periods are not drawn: ${dated
          .filter((span) => span.months > months)
          .map(({ row }) => label(row))
          .join(', ')}.`,
    ),
  ];
}
