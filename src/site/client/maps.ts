import * as Plot from '@observablehq/plot';
import { geoAlbersUsa, geoArea, geoPath } from 'd3-geo';
import type { Feature, MultiPolygon, Position } from 'geojson';
import type { Chart } from '../../reports/chart.js';
import { groupedBy } from '../../shared/collections.js';
import { type Area, parseWkt, polygonsOf } from '../../shared/geometry.js';
import { listOf } from '../../shared/text.js';
import { type Datum, type Figure, headingOf, LINKS } from '../page-data.js';
import { key } from './dom.js';
import {
  BLUE,
  brief,
  exact,
  GREY,
  INK,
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
import { along, frameFor, type LonLat, type MapFrame } from './map-frame.js';

interface Place {
  at: LonLat;
  label: string;
  size: number;
  row?: Datum;
  link?: string;
}

function positionsOf({ wkt }: Datum): LonLat[] {
  const geometry = parseWkt(String(wkt));
  const positions =
    geometry?.type === 'Point'
      ? [geometry.coordinates]
      : geometry?.type === 'LineString'
        ? geometry.coordinates
        : [];
  return positions.map(([x = 0, y = 0]) => [x, y]);
}

function placesOf({ chart, rows }: Figure): Place[] {
  return rows.flatMap((row) => {
    const labels = [chart.label, chart.to ?? ''].map((column) => textIn(column)(row));
    return positionsOf(row).map((at, end) => ({
      at,
      label: labels[end] ?? '',
      size: numberIn(chart.value)(row),
      row,
      link: chart.to ? row[LINKS.ends[end] ?? '']?.toString() : linkOf(row),
    }));
  });
}

function titleOf(chart: Chart, row: Datum): string {
  const figures = [chart.value, chart.colour].flatMap((column) =>
    column ? `${headingOf(column)}: ${exact(numberIn(column)(row))}` : [],
  );
  return [labelOf(chart)(row), ...figures].join('\n');
}

function shortName(label: string): string {
  return shortened(label.split(/[,(/]/)[0]?.trim() ?? '', 26);
}

/** Names the first places, skipping any whose name would touch one already written or leave the frame. */
function labels(
  places: Place[],
  { projection, height }: MapFrame,
  width: number,
  most: number,
): Plot.Markish {
  const written: { x: number; y: number; half: number; text: string; at: LonLat }[] = [];
  for (const { at, label } of places) {
    const text = shortName(label);
    const [x = -1, y = -1] = projection(at) ?? [];
    const half = text.length * (text === text.toUpperCase() ? 4.6 : 3.9) + 4;
    const isInside = x - half > 0 && x + half < width && y > 20 && y < height;
    const isClear = written.every(
      (other) => Math.abs(other.y - y) > 18 || Math.abs(other.x - x) > other.half + half,
    );
    if (isInside && isClear && written.length < most) written.push({ x, y, half, text, at });
  }
  const position = { x: ({ at }: { at: LonLat }) => at[0], y: ({ at }: { at: LonLat }) => at[1] };
  return Plot.text(written, {
    ...position,
    text: 'text',
    dy: -11,
    fill: INK,
    stroke: PAPER,
    strokeWidth: 3.5,
    fontWeight: 600,
    pointerEvents: 'none',
  });
}

function dots(places: Place[], chart: Chart, width: number): Plot.Markish {
  const largest = Math.max(...places.map(({ size }) => size));
  const scale = Math.max(0.5, width / 1000);
  const plain = places.length > 500 ? 1.8 * scale : places.length > 25 ? Math.min(4, 4.6 * scale) : 4;
  const radius = ({ size }: Place): number =>
    chart.value ? Math.max(1.2, Math.sqrt(size / largest) * 14 * scale) : plain;
  const { colour } = chart;
  return Plot.dot(colour ? places.toReversed() : places, {
    x: ({ at }) => at[0],
    y: ({ at }) => at[1],
    r: { value: radius, scale: null },
    sort: null,
    fill: colour ? ({ row }) => row[colour] : ORANGE,
    fillOpacity: chart.value ? 0.62 : 0.9,
    stroke: PAPER,
    strokeWidth: places.length > 500 ? 0 : 0.6,
    href: 'link',
    title: ({ row, label }) => (row ? titleOf(chart, row) : label),
  });
}

function draw(frame: MapFrame, width: number, marks: Plot.Markish[], color?: Plot.ScaleOptions): Element {
  const { projection, height, background } = frame;
  const ariaLabel = 'Map; the table has its figures';
  return Plot.plot({
    ariaLabel,
    style: PLOT_STYLE,
    width,
    height,
    margin: 0,
    projection: () => projection,
    color,
    marks: [background, marks],
  });
}

function range(values: number[]): string {
  return `from ${brief(Math.min(...values))} to ${brief(Math.max(...values))}`;
}

function outside(places: Place[], { projection, height }: MapFrame, width: number): string | false {
  const isOutside = ({ at }: Place): boolean => {
    const [x = -1, y = -1] = projection(at) ?? [];
    return x < 0 || x > width || y < 0 || y > height;
  };
  const names = [...new Set(places.filter(isOutside).map(({ label }) => shortName(label)))];
  return (
    names.length > 0 && `Outside the frame: ${names.length > 8 ? `${names.length} places` : listOf(names)}.`
  );
}

export function pointMap(figure: Figure, width: number): Element[] {
  const { chart } = figure;
  const places = placesOf(figure);
  const frame = frameFor(
    places.map(({ at }) => [at]),
    width,
    chart,
  );
  const color: Plot.ScaleOptions | undefined = chart.colour
    ? {
        type: 'ordinal',
        range: [ORANGE, BLUE, '#56b4e9', '#009e73', '#cc79a7', '#e69f00', '#777'],
        legend: true,
        tickFormat: (step: number) => `${headingOf(chart.colour ?? '')}: ${step}`,
      }
    : undefined;
  const named = chart.value || places.length <= 15 ? labels(places, frame, width, width / 45) : [];
  const sizes =
    chart.value &&
    `The area of a circle shows ${headingOf(chart.value).toLowerCase()}, ${range(places.map(({ size }) => size))}.`;
  return [
    draw(frame, width, [dots(places, chart, width), named], color),
    key(sizes, outside(places, frame, width)),
  ];
}

/** In the order of their rows, or where those have no value, the places with the most lines first. */
function endsOf(figure: Figure): Place[] {
  const ends = [...groupedBy(placesOf(figure), ({ label }) => label).values()];
  const { value, series } = figure.chart;
  if (!value && !series) ends.sort((a, b) => b.length - a.length);
  return ends.flatMap(([end]) => (end ? { at: end.at, label: end.label, link: end.link, size: 1 } : []));
}

function arcsOf(rows: Datum[]): LonLat[][] {
  return rows.map(positionsOf).flatMap(([from, to]) => (from && to ? [along(from, to)] : []));
}

export function lineMap(figure: Figure, width: number): Element[] {
  const { chart, rows, overlay } = figure;
  const ends = endsOf(figure);
  const frame = frameFor(arcsOf(rows), width, chart);
  const value = numberIn(chart.value);
  const largest = Math.max(...rows.map(value));
  const { colour } = chart;
  const isCrowded = rows.length > 30;
  // A line of two positions is a great circle to the projection, which also cuts it at the edge of the map.
  const lines = Plot.geo(rows.toReversed(), {
    geometry: (row) => ({ type: 'LineString', coordinates: positionsOf(row) }),
    stroke: colour ? numberIn(colour) : BLUE,
    strokeOpacity: colour || (!chart.value && !isCrowded) ? 0.85 : isCrowded ? 0.38 : 0.6,
    strokeWidth: (row) =>
      chart.value
        ? Math.max(isCrowded ? 0.4 : 0.8, (value(row) / largest) * 7 * Math.max(0.5, width / 1000))
        : isCrowded
          ? 0.8
          : 2.2,
    strokeLinecap: 'round',
    href: linkOf,
    title: (row) => titleOf(chart, row),
  });
  const places = overlay
    ? placesOf(overlay).filter(({ label }) => ends.some((end) => end.label === label))
    : ends;
  const points = dots(places, overlay?.chart ?? { type: 'points', label: chart.label }, width);
  const color: Plot.ScaleOptions | undefined = colour
    ? {
        type: 'linear',
        range: [BLUE, GREY, ORANGE],
        interpolate: 'lab',
        legend: true,
        label: headingOf(colour),
        ticks: 4,
      }
    : undefined;
  const widths =
    chart.value &&
    `The width of a line shows ${headingOf(chart.value).toLowerCase()} in ${chart.bothWays ? 'both directions' : 'one direction'}, ${range(rows.map(value))}.`;
  const sizes =
    overlay && `The area of a circle shows all ${headingOf(overlay.chart.value ?? '').toLowerCase()} there.`;
  return [
    draw(frame, width, [lines, points, labels(places, frame, width, width / 35)], color),
    key(widths, sizes, outside(ends, frame, width)),
  ];
}

/** Lines of several kinds. A row's `colour` names its series, whose column gives its width. */
export function changeMap(figure: Figure, width: number): Element[] {
  const { chart, rows } = figure;
  const series = Object.entries(chart.series ?? {});
  const kind = textIn(chart.colour ?? '');
  const value = (row: Datum): number => numberIn(series.find(([, name]) => name === kind(row))?.[0])(row);
  const measure = series[0]?.[0] ?? '';
  const ends = endsOf(figure);
  const frame = frameFor(arcsOf(rows), width, { ...chart, type: 'lines', value: measure });
  const [largest, scale] = [Math.max(...rows.map(value)), Math.max(0.5, width / 1000)];
  const lines = Plot.geo(rows.toReversed(), {
    geometry: (row) => ({ type: 'LineString', coordinates: positionsOf(row) }),
    stroke: kind,
    strokeOpacity: 0.6,
    strokeWidth: (row) => Math.max(0.8, (value(row) / largest) * 6 * scale),
    strokeLinecap: 'round',
    href: linkOf,
    title: (row) => `${labelOf(chart)(row)}: ${kind(row)}\n${headingOf(measure)}: ${exact(value(row))}`,
  });
  const points = Plot.dot(ends, {
    x: ({ at }) => at[0],
    y: ({ at }) => at[1],
    r: 2 * scale,
    fill: INK,
    href: 'link',
    title: 'label',
  });
  const names = series.map(([, name]) => name);
  const counts = names.map((name) => `${rows.filter((row) => kind(row) === name).length} ${name}`);
  return [
    draw(frame, width, [lines, points, labels(ends, frame, width, width / 35)], legendOf(names)),
    key(
      `Drawn: ${listOf(counts)}.`,
      `The width of a line shows ${headingOf(measure).toLowerCase()} in one direction, ${range(rows.map(value))}.`,
      outside(ends, frame, width),
    ),
  ];
}

/** On a sphere a ring has two insides. D3 takes the one on its right, so rings that enclose most of the globe are turned. */
function wound(area: Area): MultiPolygon {
  const isLarge = (ring: Position[]): boolean =>
    geoArea({ type: 'Polygon', coordinates: [ring] }) > 2 * Math.PI;
  const turned = (ring: Position[], index: number): Position[] =>
    isLarge(ring) === (index === 0) ? ring.toReversed() : ring;
  return { type: 'MultiPolygon', coordinates: polygonsOf(area).map((rings) => rings.map(turned)) };
}

export function areaMap({ chart, rows }: Figure, width: number): Element[] {
  const height = Math.round(width * 0.6);
  const projection = geoAlbersUsa()
    .scale(width * 1.22)
    .translate([width / 2, height / 2]);
  const path = geoPath(projection);
  const areas = rows.map(
    (row): Feature<MultiPolygon, Datum> => ({
      type: 'Feature',
      properties: row,
      geometry: wound(parseWkt(String(row.wkt)) as Area),
    }),
  );
  const value = ({ properties }: Feature<MultiPolygon, Datum>): number => numberIn(chart.value)(properties);
  const largest = Math.max(...areas.map(value));
  const roomy = areas.filter((area) => path.area(area) > 700);
  const marks = [
    Plot.geo(areas, {
      fill: value,
      stroke: PAPER,
      strokeWidth: 0.8,
      title: ({ properties }) => titleOf(chart, properties),
    }),
    ...[true, false].map((isDark) =>
      Plot.text(
        roomy.filter((area) => value(area) > largest * 0.4 === isDark),
        Plot.centroid({ text: value, fill: isDark ? 'white' : INK, pointerEvents: 'none' }),
      ),
    ),
  ];
  const color: Plot.ScaleOptions = {
    type: 'sqrt',
    range: ['#eef3f8', BLUE],
    interpolate: 'lab',
    zero: true,
    legend: true,
    label: headingOf(chart.value ?? ''),
  };
  return [draw({ projection, height, background: [] }, width, marks, color)];
}
