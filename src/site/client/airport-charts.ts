import * as Plot from '@observablehq/plot';
import type { Datum, Figure } from '../page-data.js';
import { bars, byPosition, rowsFrame } from './charts.js';
import { drawToFit, element } from './dom.js';
import { BLUE, INK, numberIn, ORANGE, PAPER, textIn } from './look.js';

const PANEL_WIDTH = 420;
const GUTTER = 32;
const code = textIn('airport_code');

function topCarriers(rows: Datum[], width: number): Element {
  const shares = rows.flatMap((row, position) => {
    let start = 0;
    return [1, 2, 3]
      .filter((place) => row[`carrier_${place}_code`] !== null)
      .map((place) => {
        const share = (100 * numberIn(`carrier_${place}_flights`)(row)) / numberIn('flights')(row);
        start += share;
        const title = `${row[`carrier_${place}`]}: ${Math.round(share)} % of flights at ${code(row)}`;
        return {
          position,
          place,
          from: start - share,
          to: start,
          carrier: row[`carrier_${place}_code`],
          title,
        };
      });
  });
  const labelled = shares.filter(({ from, to }) => ((to - from) / 100) * (width - 60) > 22);
  return Plot.plot({
    ...rowsFrame(rows.map(code), width, 'Share of flights of the top three carriers'),
    marginRight: 12,
    x: { axis: null, domain: [0, 100] },
    color: { domain: [1, 2, 3], range: [BLUE, '#8db4d6', '#cfdfee'] },
    marks: [
      Plot.barX(rows, { y: byPosition, x: 100, fill: '#f0ece4' }),
      Plot.barX(shares, {
        y: 'position',
        x1: 'from',
        x2: 'to',
        fill: 'place',
        stroke: PAPER,
        title: 'title',
      }),
      Plot.text(labelled, {
        y: 'position',
        x: ({ from, to }) => (from + to) / 2,
        text: 'carrier',
        fill: ({ place }) => (place === 1 ? 'white' : INK),
        fontSize: 11,
        pointerEvents: 'none',
      }),
    ],
  });
}

function taxiTimes(rows: Datum[], width: number): Element {
  const [taxiIn, taxiOut] = [numberIn('avg_taxi_in_min'), numberIn('avg_taxi_out_min')];
  const frame = rowsFrame(rows.map(code), width, 'Average minutes of taxi in and taxi out');
  const title = (row: Datum): string =>
    `${row.airport}: in ${row.avg_taxi_in_min ?? '–'}, out ${row.avg_taxi_out_min ?? '–'} minutes`;
  return Plot.plot({
    ...frame,
    height: (frame.height ?? 0) + 20,
    marginBottom: 24,
    marginRight: 16,
    x: { zero: true, grid: true, nice: true, label: null, tickSize: 0 },
    marks: [
      Plot.ruleY(rows, { y: byPosition, x1: taxiIn, x2: taxiOut, stroke: '#b9b3a7', strokeWidth: 2 }),
      Plot.dot(rows, { y: byPosition, x: taxiIn, r: 4.5, stroke: BLUE, strokeWidth: 2, fill: PAPER, title }),
      Plot.dot(rows, { y: byPosition, x: taxiOut, r: 5, fill: ORANGE, title }),
    ],
  });
}

function panels(rows: Datum[], fullWidth: number): Element[] {
  const width = fullWidth >= 2 * PANEL_WIDTH ? (fullWidth - GUTTER) / 2 : fullWidth;
  const barsOf = (value: string, fill: string): Element =>
    bars({ chart: { type: 'bars', label: 'airport_code', value }, rows }, width, fill);
  const panel = (heading: string, columns: string[], draw: () => Element): Element => {
    const isRecorded = rows.some((row) => columns.some((column) => row[column] !== null));
    const content = isRecorded
      ? draw()
      : element('p', { className: 'note' }, "This month's files do not record it.");
    const section = element('section', {}, element('h3', {}, heading), content);
    section.style.width = `${width}px`;
    return section;
  };
  return [
    panel('Flights per day', ['flights_per_day'], () => barsOf('flights_per_day', BLUE)),
    panel('Top three carriers, share of flights', ['carrier_1_code'], () => topCarriers(rows, width)),
    panel('Minutes of taxi in (○) and taxi out (●)', ['avg_taxi_in_min', 'avg_taxi_out_min'], () =>
      taxiTimes(rows, width),
    ),
    panel('Weather delays per day', ['weather_delays_per_day'], () =>
      barsOf('weather_delays_per_day', ORANGE),
    ),
  ];
}

/** Four charts of the busiest airports, for the month that a picker selects. */
export function mountAirportCharts(
  figure: HTMLElement,
  { rows }: Figure,
  firstMonth: string | undefined,
): void {
  const month = textIn('month');
  const options = [...new Set(rows.map(month))].map((value) =>
    element('option', { value, selected: value === firstMonth }, value),
  );
  const picker = element('select', {}, ...options);
  const holder = element('div', { className: 'panels' });
  if (options.length > 1)
    figure.append(element('p', { className: 'tools' }, element('label', {}, 'Month ', picker)));
  figure.append(holder);
  picker.onchange = drawToFit(holder, (width) =>
    panels(
      rows.filter((row) => month(row) === picker.value),
      width,
    ),
  );
}
