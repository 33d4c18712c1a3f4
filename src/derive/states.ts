import { tableOf } from '../datasets/dataset.js';
import { stateBoundaries } from '../datasets/state-boundaries.js';
import { columnsOf } from '../schema/table.js';
import { foldSql } from '../shared/text.js';
import type { DerivedTable } from './derived-table.js';
import { AIRPORTS } from './network.js';

export const STATES: DerivedTable = {
  name: 'states',
  description:
    "One outline for each state: those of `state_boundaries` if it is loaded, else the Census Bureau's.",
  columns: columnsOf({
    state: ['varchar', 'State name.'],
    state_key: ['varchar', '`state` in lower case and without accents.'],
    wkt: ['varchar', 'POLYGON or MULTIPOLYGON.'],
  }),
  from: [AIRPORTS, tableOf(stateBoundaries)],
  prepare: { revision: 1, run: async (bench) => (await import('./state-geometry.js')).outlineStates(bench) },
  query: `select *, ${foldSql('state')} as state_key from outlines order by state`,
};

export const AIRPORT_STATES: DerivedTable = {
  name: 'airport_states',
  description:
    'The state whose outline holds each airport, whatever its country. Where outlines overlap, both.',
  columns: columnsOf({
    airport_id: ['integer', 'OpenFlights airport id.'],
    state: ['varchar', 'State name.'],
  }),
  from: [AIRPORTS],
  helpedBy: [STATES],
  prepare: { revision: 1, run: async (bench) => (await import('./state-geometry.js')).locateAirports(bench) },
  query: 'select * from located order by airport_id, state',
};
