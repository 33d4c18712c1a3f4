import { columnsOf } from '../schema/table.js';
import { BEST_TRIPS, findBestTrips } from './best-trips.js';
import { findConnectedGroups } from './connected-groups.js';
import type { DerivedTable } from './derived-table.js';
import { AIRPORTS, NETWORK_ROUTES } from './network.js';

const LINKS = `
  select distinct origin_airport_id, dest_airport_id from network_routes where origin_airport_id <> dest_airport_id`;

export const CONNECTIONS: DerivedTable = {
  name: 'connections',
  description:
    'Every pair of airports with a trip from one to the other, at any depth: the closure of the routes.',
  columns: columnsOf({
    origin_id: ['integer', 'OpenFlights id of the first airport.'],
    dest_id: ['integer', 'OpenFlights id of the last airport; never the first.'],
    legs: ['integer', 'The fewest legs from one to the other.'],
    via: ['varchar', 'Ids of the airports between them on the shortest such trip, separated by spaces.'],
  }),
  from: [NETWORK_ROUTES],
  helpedBy: [AIRPORTS],
  prepare: { revision: 1, run: (bench) => findBestTrips(bench, LINKS) },
  query: BEST_TRIPS,
};

export const COMPONENTS: DerivedTable = {
  name: 'components',
  description: 'The parts of the route network, for each airport with a route to or from another.',
  columns: columnsOf({
    airport_id: ['integer', 'OpenFlights airport id.'],
    strong_id: ['integer', 'Shared by airports that can all reach each other.'],
    weak_id: ['integer', 'Shared by airports that are linked if direction is ignored.'],
  }),
  from: [NETWORK_ROUTES],
  helpedBy: [CONNECTIONS],
  prepare: {
    revision: 1,
    run: (bench) =>
      findConnectedGroups(
        bench,
        `select distinct unnest([origin_airport_id, dest_airport_id]) from (${LINKS})`,
        LINKS,
      ),
  },
  // Whatever B reaches, A reaches too if it reaches B. So B reaches A exactly when they reach equally many.
  query: `
    with reach as (select origin_id as id, count(*) as airports from connections group by id),
    mutual as (
      select origin_id as id, min(dest_id) as lowest
      from connections join reach as a on a.id = origin_id join reach as b on b.id = dest_id
      where a.airports = b.airports group by origin_id
    )
    select id as airport_id, least(id, lowest) as strong_id, group_id as weak_id
    from groups left join mutual using (id) order by id`,
};
