import { ok } from 'node:assert';
import { cpSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { PACKAGE_ROOT } from '../src/shared/package-root.js';
import { peerScript } from './against-peers.js';
import { freshIngest } from './growth.js';
import { airlake, measure, measureOnce, printMeasures, printTarget } from './measure.js';

/** Flights get UTC times only in a lake that has airports. `network` is a folder with OpenFlights' airports.dat. */
export async function withUtcTimes(
  csv: string,
  work: string,
  rounds: number,
  network = join(PACKAGE_ROOT, 'sample'),
): Promise<void> {
  const [airports, lake] = [join(work, 'airports-lake'), join(work, 'utc-lake')];
  await measureOnce({ command: airlake('ingest', join(network, 'airports.dat'), '--lake', airports) });
  const { 'with airports': timed, ...others } = await measure(
    {
      'with airports': {
        command: airlake('ingest', csv, '--lake', lake),
        before() {
          rmSync(lake, { recursive: true, force: true });
          cpSync(airports, lake, { recursive: true });
        },
      },
      without: freshIngest(csv, work),
      Polars: { command: peerScript('with_polars.py', 'convert', csv, join(work, 'polars.parquet')) },
    },
    rounds,
  );
  const sql = 'select 100e0 * count(scheduled_departure_utc) / count(*) as pct from flights';
  const { out } = await measureOnce({ command: airlake('sql', sql, '--format', 'json', '--lake', lake) });
  const [{ pct }]: [{ pct: number }] = JSON.parse(out);
  ok(pct > 0, 'No flight got UTC times. Pass --network with a folder that has their airports.');
  printMeasures(`CSV to Parquet, with UTC times for ${pct.toFixed(1)} % of the flights`, {
    'with airports': timed,
    ...others,
  });
  printTarget('times the time without', timed.seconds / others.without.seconds, 1.1);
  printTarget("times Polars' time", timed.seconds / others.Polars.seconds, 2);
}
