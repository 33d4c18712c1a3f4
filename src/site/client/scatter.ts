import * as Plot from '@observablehq/plot';
import { type Datum, type Figure, headingOf } from '../page-data.js';
import { key } from './dom.js';
import { BLUE, brief, exact, INK, labelOf, linkOf, numberIn, PAPER, PLOT_STYLE, shortened } from './look.js';

const MARGINS = { marginTop: 36, marginRight: 24, marginBottom: 42, marginLeft: 44 };

export function scatter({ chart, rows }: Figure, width: number): Element[] {
  const [x, y, weight] = [numberIn(chart.against), numberIn(chart.value), numberIn(chart.weight)];
  // Two places fit only without their states and second names.
  const label = (row: Datum): string =>
    chart.to
      ? shortened(labelOf(chart)(row).replace(/[,/][^→↔]*?(?= [→↔]|$)/g, ''), 32)
      : shortened(labelOf(chart)(row), 20);
  const [across, up] = [headingOf(chart.against ?? ''), headingOf(chart.value ?? '')];
  const frame: Plot.PlotOptions = {
    ...MARGINS,
    ariaLabel: `${up} against ${across}`,
    style: PLOT_STYLE,
    width: Math.min(width, 860),
    height: width < 600 ? 320 : 420,
    x: { label: across, labelOffset: 36, tickSpacing: 90, zero: true, nice: true, tickFormat: brief },
    y: { label: up, zero: true, nice: true, ticks: 6, grid: true, tickFormat: brief },
    r: { range: [0, width < 600 ? 8 : 12] },
  };
  const figures = [chart.against, chart.value, chart.weight].filter((column) => column !== undefined);
  const dots = Plot.dot(rows, {
    x,
    y,
    r: chart.weight ? weight : 3.5,
    fill: BLUE,
    fillOpacity: 0.55,
    href: linkOf,
    title: (row) =>
      [
        labelOf(chart)(row),
        ...figures.map((column) => `${headingOf(column)}: ${exact(numberIn(column)(row))}`),
      ].join('\n'),
  });

  // The first rows are named, but for any whose name would touch one already written.
  const bare = Plot.plot({ ...frame, marks: [dots] });
  const placeOf = (row: Datum): [number, number] => [
    bare.scale('x')?.apply(x(row)),
    bare.scale('y')?.apply(y(row)),
  ];
  const named: Datum[] = [];
  for (const row of rows.slice(0, width / 40)) {
    const [left, top] = placeOf(row);
    const isClear = named.every((other) => {
      const [otherLeft, otherTop] = placeOf(other);
      return (
        Math.abs(otherTop - top) > 16 || Math.abs(otherLeft - left) > 4.8 * (label(row) + label(other)).length
      );
    });
    if (isClear) named.push(row);
  }
  const names = Plot.text(named, {
    x,
    y,
    text: label,
    dy: -11,
    fill: INK,
    stroke: PAPER,
    pointerEvents: 'none',
  });
  return [
    Plot.plot({ ...frame, marks: [names, dots] }),
    key(chart.weight && `The area of a circle shows ${headingOf(chart.weight).toLowerCase()}.`),
  ];
}
