import { deepStrictEqual, ok } from 'node:assert';
import { execFileSync } from 'node:child_process';
import { readdirSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { PACKAGE_ROOT } from '../src/shared/package-root.js';
import type { Value } from '../src/shared/sql.js';
import {
  airlake,
  type Job,
  type Measure,
  measure,
  measureOnce,
  printMeasures,
  printTarget,
} from './measure.js';

const PEERS = join(PACKAGE_ROOT, 'bench/peers');
const PYTHON_HOME = join(PACKAGE_ROOT, '.cache/bench-peers');

type Answer = [
  airport: string,
  flights: number,
  taxiIn: number | null,
  taxiOut: number | null,
  weather: number | null,
  carriers: string[],
  dests: string[],
][];

let arePeersInstalled = false;

function installPeers(): void {
  if (arePeersInstalled) return;
  arePeersInstalled = true;
  execFileSync('python3', ['-m', 'venv', PYTHON_HOME], { stdio: 'inherit' });
  execFileSync(join(PYTHON_HOME, 'bin/pip'), ['install', '--quiet', '-r', join(PEERS, 'requirements.txt')], {
    stdio: 'inherit',
  });
}

/** The command that runs a script of bench/peers. */
export function peerScript(name: string, ...words: string[]): string[] {
  installPeers();
  return [join(PYTHON_HOME, 'bin/python'), '-B', join(PEERS, name), ...words];
}

/** `punctuality` over everything in a lake, beside a script that reads the flights themselves. */
export async function allHistory(lake: string, rounds: number): Promise<void> {
  const measures = await measure(
    {
      airlake: {
        command: airlake('report', 'punctuality', '--period', 'all', '--format', 'json', '--lake', lake),
      },
      DuckDB: { command: peerScript('punctuality.py', lake) },
    },
    rounds,
  );
  const theirs: [string, ...number[]][] = JSON.parse(measures.DuckDB.out);
  const ours: Record<string, Value>[] = JSON.parse(measures.airlake.out);
  deepStrictEqual(
    ours.map(({ key, flights }) => [key, flights]),
    theirs.map((row) => row.slice(0, 2)),
  );
  for (const [index, { key, on_time_pct }] of ours.entries())
    ok(Math.abs(Number(on_time_pct) - Number(theirs[index]?.[2])) < 0.0051, `DuckDB differs at ${key}`);
  printMeasures('Punctuality over all of them (the answers are equal)', measures);
  printTarget("times DuckDB's time", measures.airlake.seconds / measures.DuckDB.seconds, 1);
}

export async function busiestOfAllMonths(lake: string, rounds: number): Promise<void> {
  const measures = await measure(
    {
      airlake: {
        command: airlake('report', 'busiest-airports', '--month', 'all', '--format', 'json', '--lake', lake),
      },
      DuckDB: { command: peerScript('busiest_months.py', lake) },
    },
    rounds,
  );
  const ours: Record<string, Value>[] = JSON.parse(measures.airlake.out);
  deepStrictEqual(
    ours.map((row) => [row.month, row.airport_code, row.flights, row.carrier_1_code, row.dest_1_code]),
    JSON.parse(measures.DuckDB.out).map((row: Value[]) => row.slice(0, 5)),
  );
  const { size: months } = new Set(ours.map(({ month }) => month));
  printMeasures(`The busiest airports of each of ${months} months (the answers are equal)`, measures);
  printTarget('peak MB', measures.airlake.peakMb, 600);
}

function answerOfAirlake(json: string): Answer {
  return (JSON.parse(json) as Record<string, Value>[]).map((row) => {
    const codes = (kind: string, places: number[]): Value[] =>
      places.flatMap((place) => row[`${kind}_${place}_code`] ?? []);
    const figures = [row.flights, row.avg_taxi_in_min, row.avg_taxi_out_min, row.weather_delays_per_day];
    return [
      row.airport_code,
      ...figures,
      codes('carrier', [1, 2, 3]),
      codes('dest', [1, 2, 3, 4, 5]),
    ] as Answer[number];
  });
}

function requireEqual(peer: string, theirs: Answer, ours: Answer): void {
  const exact = (answer: Answer): unknown =>
    answer.map(([airport, flights, , , , carriers, dests]) => [airport, flights, carriers, dests]);
  deepStrictEqual(exact(theirs), exact(ours), `${peer} gave other airports, carriers or destinations`);
  for (const [index, row] of ours.entries()) {
    for (const column of [2, 3, 4])
      ok(
        Math.abs(Number(row[column]) - Number(theirs[index]?.[column])) < 0.0051,
        `${peer} differs at ${row[0]}`,
      );
  }
}

export async function againstPeers(csv: string, work: string, rounds: number): Promise<void> {
  const lake = join(work, 'peers-lake');
  const peer = (name: string, job: 'convert' | 'busiest', ...more: string[]): Job => ({
    command: peerScript(
      `with_${name}.py`,
      job,
      ...(job === 'convert' ? [csv] : []),
      join(work, `${name}.parquet`),
      ...more,
    ),
  });
  // Spark is measured on its own and less often, because it takes ten times as long.
  const compare = async (
    ours: Job,
    job: 'convert' | 'busiest',
    more: string[],
    times: number,
  ): Promise<Record<string, Measure>> => {
    const quick = await measure(
      { airlake: ours, DuckDB: peer('duckdb', job, ...more), Polars: peer('polars', job, ...more) },
      times,
    );
    const cold = await measure({ PySpark: peer('spark', job, ...more) }, Math.min(3, rounds));
    const warm = await measureOnce(peer('spark', job, ...more, '--warm'));
    return {
      ...quick,
      ...cold,
      'PySpark, in a warm session': { ...warm, seconds: JSON.parse(warm.out).warmSeconds },
    };
  };
  const ratio = (measures: Record<string, Measure>, other: string): number =>
    Number(measures.airlake?.seconds) / Number(measures[other]?.seconds);

  const ingest = {
    command: airlake('ingest', csv, '--lake', lake),
    before: () => rmSync(lake, { recursive: true, force: true }),
  };
  const converting = await compare(ingest, 'convert', [], rounds);
  printMeasures('CSV to Parquet', converting);
  printTarget("times DuckDB's time", ratio(converting, 'DuckDB'), 1.5);
  printTarget("times Polars' time", ratio(converting, 'Polars'), 2);
  const curated = readdirSync(join(lake, 'curated/flights'), { recursive: true, encoding: 'utf8' }).filter(
    (name) => name.endsWith('.parquet'),
  );
  const parquetBytes = curated.reduce(
    (sum, name) => sum + statSync(join(lake, 'curated/flights', name)).size,
    0,
  );
  printTarget(
    `Parquet (${(parquetBytes / 1e6).toFixed(1)} MB) over CSV`,
    parquetBytes / statSync(csv).size,
    1 / 6,
  );

  const report = { command: airlake('report', 'busiest-airports', '--format', 'json', '--lake', lake) };
  const { out } = await measureOnce(report);
  const period = String(JSON.parse(out)[0].month)
    .split('-')
    .map((part) => String(Number(part)));
  const querying = await compare(report, 'busiest', period, rounds * 2 + 1);
  for (const name of ['DuckDB', 'Polars', 'PySpark'])
    requireEqual(name, JSON.parse(querying[name]?.out ?? '').rows, answerOfAirlake(out));
  printMeasures("A month's busiest airports from Parquet (all four answers are equal)", querying);
  printTarget("times DuckDB's time", ratio(querying, 'DuckDB'), 2);
  printTarget("times PySpark's time", ratio(querying, 'PySpark'), 1 / 25);
}
