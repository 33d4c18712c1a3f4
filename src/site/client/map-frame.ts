import * as Plot from '@observablehq/plot';
import {
  type GeoProjection,
  geoAzimuthalEqualArea,
  geoCentroid,
  geoDistance,
  geoEqualEarth,
  geoInterpolate,
} from 'd3-geo';
import type { FeatureCollection, GeoJsonObject, MultiPoint } from 'geojson';
import { feature, mesh } from 'topojson-client';
import usAtlas from 'us-atlas/states-10m.json';
import worldAtlas from 'world-atlas/countries-110m.json';
import type { Chart } from '../../reports/chart.js';
import { LAND, PAPER } from './look.js';

export type LonLat = [number, number];
type Topology = Parameters<typeof feature>[0];

const DEGREE = Math.PI / 180;
/** Further than this from its centre, a regional map distorts more than a map of the world. */
const WIDEST_REGION = 55 * DEGREE;
/** A few far outliers, such as Guam, are left outside rather than shrink everything else. */
const SHARE_FRAMED = 0.97;
/** A crowded ranking is framed on its core, the size of the contiguous US, and the few far places leave the map. */
const CORE = { radius: 25 * DEGREE, share: 0.85, crowd: 50 };
const UNITED_STATES = '840';

function shapes(atlas: unknown, name: string): { areas: FeatureCollection; borders: GeoJsonObject } {
  const topology = atlas as Topology;
  const object = topology.objects[name] as Parameters<typeof mesh>[1] & Parameters<typeof feature>[1];
  return {
    areas: feature(topology, object) as FeatureCollection,
    borders: mesh(topology, object, (a, b) => a !== b),
  };
}

export interface MapFrame {
  projection: GeoProjection;
  height: number;
  background: Plot.Markish[];
}

/** Positions along the great circle, so that an arc that bends north stays in the frame. */
export function along(from: LonLat, to: LonLat): LonLat[] {
  return [0, 0.25, 0.5, 0.75, 1].map(geoInterpolate(from, to));
}

/** An equal-area map that holds the marks, each a point or an arc: of their region, or else of the world turned to face them. */
export function frameFor(marks: LonLat[][], width: number, { type, value }: Chart): MapFrame {
  const multiPoint = (coordinates: LonLat[]): MultiPoint => ({ type: 'MultiPoint', coordinates });
  const positions = marks.flat();
  const endsOf = (mark: LonLat[]): LonLat[] =>
    mark.filter((_, index) => index === 0 || index === mark.length - 1);
  // Each place counts once, or a hub would pull the core to itself.
  const places = new Map(
    marks.flatMap(endsOf).map((at) => [at.map((degrees) => degrees.toFixed(3)).join(), at]),
  );
  const [middle, coreCentre] = [
    geoCentroid(multiPoint(positions)),
    geoCentroid(multiPoint([...places.values()])),
  ];
  const inCore = (some: LonLat[]): LonLat[] =>
    some.filter((at) => geoDistance(at, coreCentre) <= CORE.radius);
  const near = positions.filter((at) => geoDistance(at, middle) <= WIDEST_REGION);
  // An arc that leaves the core needs no room for its way out.
  const core = marks.flatMap((mark) => (inCore(mark).length === mark.length ? mark : inCore(endsOf(mark))));
  const hasCore =
    value !== undefined && inCore(positions).length >= Math.max(CORE.crowd, positions.length * CORE.share);
  const centre = hasCore ? coreCentre : middle;
  const isRegional = near.length >= positions.length * (positions.length < 100 ? 1 : SHARE_FRAMED);
  const world = shapes(worldAtlas, 'countries');
  const land = (areas: FeatureCollection['features'], borders: GeoJsonObject): Plot.Markish[] => [
    Plot.geo(areas, { fill: LAND }),
    Plot.geo(borders, { stroke: PAPER, strokeWidth: 1.1 }),
  ];

  if (!hasCore && !isRegional) {
    const height = Math.round(width * 0.49);
    const projection = geoEqualEarth().rotate([
      type === 'lines' && Number.isFinite(centre[0]) ? -centre[0] : -10,
      0,
    ]);
    projection.fitExtent(
      [
        [1, 1],
        [width - 1, height - 1],
      ],
      { type: 'Sphere' },
    );
    return {
      projection,
      height,
      background: [Plot.sphere({ stroke: '#d8d2c6' }), ...land(world.areas.features, world.borders)],
    };
  }
  const height = Math.round(Math.min(620, width * (width < 600 ? 0.85 : 0.6)));
  const margin = Math.min(44, width / 12);
  const [x, y] = centre;
  const surroundings: LonLat[] = [
    [x - 1, y],
    [x + 1, y],
    [x, Math.max(-90, y - 1)],
    [x, Math.min(90, y + 1)],
  ];
  const projection = geoAzimuthalEqualArea().rotate([-x, -y]).clipAngle(120);
  projection.fitExtent(
    [
      [margin, margin],
      [width - margin, height - margin],
    ],
    multiPoint([...(hasCore ? core : near), ...surroundings]),
  );
  projection.clipExtent([
    [0, 0],
    [width, height],
  ]);
  const states = shapes(usAtlas, 'states');
  // The world's coarse outline of the US would fill in the Great Lakes.
  const abroad = world.areas.features.filter(({ id }) => id !== UNITED_STATES);
  const background = [...land(abroad, world.borders), ...land(states.areas.features, states.borders)];
  return { projection, height, background };
}
