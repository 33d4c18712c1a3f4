import { CREDITS, SHAPES, text } from './common.js';
import type { Dataset } from './dataset.js';

export const stateBoundaries: Dataset = {
  name: 'state-boundaries',
  title: 'US state boundaries',
  file: 'a file of state names and WKT polygons, separated by a tab',
  credit: CREDITS.user,
  table: 'state_boundaries',
  description: "State outlines, which take the place of the Census Bureau's. A state may have several rows.",
  key: ['state', 'wkt'],
  needs: [['state'], ['wkt']],
  positions: [['state', 'wkt']],
  shape: { state: SHAPES.words, wkt: /^(multi)?polygon\s*\(/i },
  fields: [
    text('state', 'State name.', ['name', 'state name'], { required: true }),
    text('wkt', 'POLYGON or MULTIPOLYGON, longitude first.', ['geometry', 'boundary', 'polygon'], {
      required: true,
    }),
  ],
  inspect: async (field) => (await import('../shared/geometry.js')).areaProblem(field('wkt')),
};
