import type { Workbench } from '../engines/workbench.js';
import { columnsOf } from '../schema/table.js';
import { CONNECTIONS } from './closure.js';
import type { DerivedTable } from './derived-table.js';
import { NETWORK_ROUTES } from './network.js';

/** Leaves `passages`: for each airport, the pairs of others whose shortest trips pass through it. */
async function countPassages(bench: Workbench): Promise<void> {
  const [{ DirectedGraph }, { betweenness }] = await Promise.all([
    import('graphology'),
    import('graphology-metrics/centrality/index.js'),
  ]);
  const graph = new DirectedGraph();
  // In a fixed order, so that the sums are the same to the last bit on every run.
  const links = await bench.rows<{ origin: number; dest: number }>(`
    select distinct origin_airport_id as origin, dest_airport_id as dest
    from network_routes where origin_airport_id <> dest_airport_id order by all`);
  for (const { origin, dest } of links) graph.mergeEdge(origin, dest);
  const pairs = graph.order === 0 ? {} : betweenness(graph, { getEdgeWeight: null, normalized: false });

  await bench.run('create table passages (airport_id integer, destinations integer, pairs double)');
  const appender = await bench.connection.createAppender('passages');
  for (const [id, count] of Object.entries(pairs)) {
    appender.appendInteger(Number(id));
    appender.appendInteger(graph.outDegree(id));
    appender.appendDouble(count);
    appender.endRow();
  }
  appender.closeSync();
}

export const HUBS: DerivedTable = {
  name: 'hubs',
  description: 'How central each airport with a route to or from another is to the route network.',
  columns: columnsOf({
    airport_id: ['integer', 'OpenFlights airport id.'],
    destinations: ['integer', 'Other airports that it has a route to.'],
    betweenness_pct: [
      'double',
      'Of all ordered pairs of other airports, the share whose trips with the fewest legs pass through it. Equal trips split a pair.',
    ],
  }),
  from: [NETWORK_ROUTES],
  helpedBy: [CONNECTIONS],
  prepare: { revision: 1, run: countPassages },
  // graphology counts a pair's equal trips in 32 bits. Every stop of every trip is counted once unless that
  // overflowed, and then there is no figure. The rounding lets airports that are equal tie.
  query: `
    with totals as (
      select greatest(1, (count(*) - 1) * (count(*) - 2)) as all_pairs,
        abs(sum(pairs) - (select sum(legs - 1) from connections)) < 0.5 as is_exact
      from passages
    )
    select airport_id, destinations, if(is_exact, round(100 * pairs / all_pairs, 10), null) as betweenness_pct
    from passages cross join totals order by airport_id`,
};
