import { wktToGeoJSON } from 'betterknown';
import type { Geometry, MultiPolygon, Polygon, Position } from 'geojson';

export type Area = Polygon | MultiPolygon;

export function parseWkt(wkt: string): Geometry | null {
  return wktToGeoJSON(wkt.trim().toUpperCase());
}

export function polygonsOf(area: Area): Position[][][] {
  return area.type === 'Polygon' ? [area.coordinates] : area.coordinates;
}

/** Why this text cannot serve as a boundary, or undefined if it can. */
export function areaProblem(wkt: string): string | undefined {
  let geometry: Geometry | null;
  try {
    geometry = parseWkt(wkt);
  } catch {
    return 'the boundary is not valid WKT';
  }
  if (geometry?.type !== 'Polygon' && geometry?.type !== 'MultiPolygon') {
    return 'the boundary is not a POLYGON or MULTIPOLYGON';
  }
  const rings = polygonsOf(geometry).flat();
  if (
    rings.length === 0 ||
    rings.some((ring) => ring.length < 4 || String(ring[0]) !== String(ring.at(-1)))
  ) {
    return 'a ring of the boundary does not end where it starts';
  }
  // Longitudes may pass 180, as in outlines of Alaska that avoid the date line.
  const onGlobe = ([x = NaN, y = NaN]: Position): boolean => Math.abs(x) <= 360 && Math.abs(y) <= 90;
  return rings.flat().every(onGlobe) ? undefined : 'the boundary is not in degrees, longitude first';
}
