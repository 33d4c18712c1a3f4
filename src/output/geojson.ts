import { writeFile } from 'node:fs/promises';
import type { Geometry } from 'geojson';
import type { ResultColumn, Row } from '../engines/engine.js';
import { UsageError, UserError } from '../shared/errors.js';
import { parseWkt } from '../shared/geometry.js';
import { jsonArray, jsonObject } from './json.js';
import type { Writer } from './writer.js';

const RADIANS = Math.PI / 180;

/** A route over the Pacific is cut at the date line, as RFC 7946 asks; a GIS would draw it round the globe. */
function cutAtDateLine(geometry: Geometry | null): Geometry | null {
  if (geometry?.type !== 'LineString' || geometry.coordinates.length !== 2) return geometry;
  const [x1 = 0, y1 = 0, x2 = 0, y2 = 0] = geometry.coordinates.flatMap((position) => position.slice(0, 2));
  if (Math.abs(x1 - x2) <= 180 || Math.abs(x1 - x2) >= 360) return geometry;
  const [sin, tan] = [(x: number) => Math.sin(x * RADIANS), (y: number) => Math.tan(y * RADIANS)];
  const crossing = Math.atan(((tan(y1) * sin(x2) - tan(y2) * sin(x1)) / sin(x2 - x1)) * -1) / RADIANS;
  const [edge, y] = [Math.sign(x1) * 180, Number(crossing.toFixed(5))];
  return {
    type: 'MultiLineString',
    coordinates: [
      [
        [x1, y1],
        [edge, y],
      ],
      [
        [-edge, y],
        [x2, y2],
      ],
    ],
  };
}

function geometryReader(columns: ResultColumn[]): (row: Row) => Geometry | null {
  const [wkt = -1, x = -1, y = -1] = ['wkt', 'longitude', 'latitude'].map((wanted) =>
    columns.findIndex(({ name }) => name === wanted),
  );
  if (wkt >= 0) {
    return (row) => {
      try {
        return row[wkt] === null ? null : cutAtDateLine(parseWkt(String(row[wkt])));
      } catch {
        throw new UserError(`The wkt column holds "${String(row[wkt]).slice(0, 40)}", which is not WKT.`);
      }
    };
  }
  if (x < 0 || y < 0) {
    throw new UsageError(
      'This result has no geometry: GeoJSON needs a wkt column, or latitude and longitude. Use another format.',
    );
  }
  return (row) =>
    row[x] === null || row[y] === null
      ? null
      : { type: 'Point', coordinates: [Number(row[x]), Number(row[y])] };
}

export const writeGeoJson: Writer = async ({ columns, batches }, path) => {
  const geometryOf = geometryReader(columns);
  const isProperty = (_: unknown, index: number): boolean => columns[index]?.name !== 'wkt';
  const featureOf = (row: Row): string => {
    const properties = jsonObject(columns.filter(isProperty), row.filter(isProperty));
    return `{"type":"Feature","properties":${properties},"geometry":${JSON.stringify(geometryOf(row))}}`;
  };
  await writeFile(path, jsonArray(batches, featureOf, '{"type":"FeatureCollection","features":', '}'));
};
