import { readFile } from 'node:fs/promises';
import booleanPointInPolygon from '@turf/boolean-point-in-polygon';
import { geoJSONToWkt } from 'betterknown';
import type { FeatureCollection } from 'geojson';
import { feature } from 'topojson-client';
import type { Workbench } from '../engines/workbench.js';
import { type Area, parseWkt, polygonsOf } from '../shared/geometry.js';
import { literals, type Value } from '../shared/sql.js';

type Topology = Parameters<typeof feature>[0];

interface Outline {
  state: string;
  wkt: string;
}

async function censusOutlines(): Promise<Outline[]> {
  const topology: Topology = JSON.parse(await readFile(require.resolve('us-atlas/states-10m.json'), 'utf8'));
  const { states } = topology.objects;
  if (!states) throw new Error('us-atlas has no states.');
  const { features } = feature(topology, states) as FeatureCollection<Area, { name: string }>;
  return features.map(({ properties, geometry }) => ({
    state: properties.name,
    // The atlas is exact to about 100 m, so further digits are noise.
    wkt: geoJSONToWkt(geometry).replace(/\d+\.\d{5,}/g, (degrees) => Number(degrees).toFixed(4)),
  }));
}

async function createTable(bench: Workbench, definition: string, rows: Value[][]): Promise<void> {
  await bench.run(`create table ${definition}`);
  if (rows.length === 0) return;
  await bench.run(
    `insert into ${definition.split(' ')[0]} values ${rows.map((row) => `(${literals(row)})`).join(', ')}`,
  );
}

/** Leaves `outlines`, in which a state that came in several rows is one multipolygon. */
export async function outlineStates(bench: Workbench): Promise<void> {
  const loaded = await bench.rows<Outline>('select state, wkt from state_boundaries');
  const partsByState = new Map<string, Area[]>();
  for (const { state, wkt } of loaded.length > 0 ? loaded : await censusOutlines()) {
    partsByState.set(state, [...(partsByState.get(state) ?? []), parseWkt(wkt) as Area]);
  }
  const rows = [...partsByState].map(([state, parts]) => {
    const whole: Area = { type: 'MultiPolygon', coordinates: parts.flatMap(polygonsOf) };
    return [state, geoJSONToWkt(parts.length === 1 && parts[0] ? parts[0] : whole)];
  });
  await createTable(bench, 'outlines (state varchar, wkt varchar)', rows);
}

function withBounds(area: Area): Area {
  let [west, south, east, north] = [Infinity, Infinity, -Infinity, -Infinity];
  for (const [x = 0, y = 0] of polygonsOf(area).flat(2)) {
    [west, south, east, north] = [
      Math.min(west, x),
      Math.min(south, y),
      Math.max(east, x),
      Math.max(north, y),
    ];
  }
  return { ...area, bbox: [west, south, east, north] };
}

/** Leaves `located`: each airport with each state that holds it. */
export async function locateAirports(bench: Workbench): Promise<void> {
  const airports = await bench.rows<{ id: number; x: number; y: number }>(
    'select airport_id as id, longitude as x, latitude as y from airports where is_airport',
  );
  const rows = (await bench.rows<Outline>('select state, wkt from states')).flatMap(({ state, wkt }) => {
    const area = withBounds(parseWkt(wkt) as Area);
    const [west = 0, south = 0, east = 0, north = 0] = area.bbox ?? [];
    // An outline may run past 180 degrees to stay in one piece.
    const turns = west < -180 || east > 180 ? [0, -360, 360] : [0];
    return airports
      .filter(
        ({ x, y }) =>
          y >= south && y <= north && turns.some((turn) => booleanPointInPolygon([x + turn, y], area)),
      )
      .map(({ id }) => [id, state]);
  });
  await createTable(bench, 'located (airport_id integer, state varchar)', rows);
}
