import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { SAMPLE_FOLDER } from '../src/store/invented.js';
import { airlake, measureOnce, printTarget } from './measure.js';

const TARGET_MS = 200;
/** Each round asks about another, and each series about other periods, so that nothing comes from the server's memory of its answers. */
const AIRPORTS = ['ATL', 'ORD', 'DFW', 'DEN', 'LAX', 'JFK', 'SFO', 'SEA', 'BOS', 'MIA'];

type Paths = Record<string, (airport: string, round: number) => string>;

/** The target is for the reports that need only flights, but for those declared `large`. */
function reportPaths(prefix: string, period: string, month: string): Paths {
  const fromAirport = [
    'punctuality',
    'best-time-to-fly',
    'delay-causes',
    'flights-per-month',
    'carrier-punctuality',
  ];
  return {
    ...Object.fromEntries(
      fromAirport.map((name) => [name, (airport) => `${prefix}/${name}?from=${airport}&period=${period}`]),
    ),
    'airport-days': (airport) => `${prefix}/airport-days?airport=${airport}&month=${month}`,
    'busiest-airports': (_, round) => `${prefix}/busiest-airports?top=${25 + round}&month=${month}`,
  };
}

const OTHERS: Paths = {
  'flight-details': (airport) => `/reports/flight-details?from=${airport}`,
  'knock-on-delays': (airport) => `/reports/knock-on-delays?from=${airport}`,
  "an airport's page": (airport) => `/airports/${airport}?period=2008`,
  'a keystroke in the search box': (airport) => `/suggestions?q=${airport.slice(0, 2)}`,
};

async function millisecondsOf(address: URL): Promise<number> {
  const start = performance.now();
  const response = await fetch(address);
  const body = await response.text();
  if (!response.ok || body.length < 100) throw new Error(`${address} gave ${response.status}: ${body}`);
  return performance.now() - start;
}

/** Prints the median time of each kind of request, and returns the slowest. The first round warms, and does not count. */
async function timeAll(title: string, origin: string, paths: Paths, rounds: number): Promise<number> {
  const kinds = Object.entries(paths).map(([name, pathOf]) => ({ name, pathOf, times: [] as number[] }));
  for (const [round, airport] of AIRPORTS.slice(0, rounds + 1).entries())
    for (const { pathOf, times } of kinds)
      times.push(await millisecondsOf(new URL(pathOf(airport, round), origin)));
  console.log(`\n${title}`);
  const medians = kinds.map(({ name, times }) => {
    const warm = times.slice(1).sort((a, b) => a - b);
    const median = warm[Math.floor(warm.length / 2)] ?? Number.NaN;
    console.log(`  ${name.padEnd(34)}${median.toFixed(0).padStart(7)} ms`);
    return median;
  });
  return Math.max(...medians);
}

/** Times requests to a running `airlake serve`. The names of airports come from `network`, or else from the sample. */
export async function serve(csv: string, work: string, rounds: number, network?: string): Promise<void> {
  const lake = join(work, 'served-lake');
  await measureOnce({
    command: airlake('ingest', csv, network ?? join(SAMPLE_FOLDER, 'airports.dat'), '--lake', lake),
  });
  const [program = '', ...words] = airlake('serve', '--port', '0', '--lake', lake);
  const server = spawn(program, words, { stdio: ['ignore', 'pipe', 'ignore'] });
  const exit = once(server, 'exit');
  try {
    const origin = String((await Promise.race([once(server.stdout, 'data'), exit]))[0]).trim();
    const slowest = Math.max(
      await timeAll('serve: reports as JSON', origin, reportPaths('/api/reports', 'all', '2008-03'), rounds),
      await timeAll(
        'serve: their pages, charts included',
        origin,
        reportPaths('/reports', 'latest', '2008-01'),
        rounds,
      ),
    );
    printTarget('the slowest of these, ms', slowest, TARGET_MS);
    await timeAll('serve: other requests', origin, OTHERS, rounds);
  } finally {
    server.kill('SIGINT');
    await exit;
  }
}
