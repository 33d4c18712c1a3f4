import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { PACKAGE_ROOT } from '../src/shared/package-root.js';

export interface Job {
  command: string[];
  /** Not timed. */
  before?(): void;
}

export interface Measure {
  seconds: number;
  peakMb: number;
  out: string;
}

const MEMORY_POLL_MS = 50;

export function airlake(...words: string[]): string[] {
  return [process.execPath, join(PACKAGE_ROOT, 'dist/bin/airlake.js'), ...words];
}

/** Records the kernel's high-water mark for a process and its children, as Spark's memory is in a child. Linux only. */
function notePeaks(pid: string, peaks: Map<string, number>): void {
  try {
    // A process that is ending has no such line.
    const [, peakKb] = /VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8')) ?? [];
    if (peakKb !== undefined) peaks.set(pid, Number(peakKb) / 1024);
    const [mainThread] = readdirSync(`/proc/${pid}/task`);
    for (const child of readFileSync(`/proc/${pid}/task/${mainThread}/children`, 'utf8')
      .split(' ')
      .filter(Boolean))
      notePeaks(child, peaks);
  } catch {
    // It has ended, or there is no /proc.
  }
}

/** One whole process, from start to exit. */
export async function measureOnce({ command: [program = '', ...words], before }: Job): Promise<Measure> {
  before?.();
  const peaks = new Map<string, number>();
  const start = performance.now();
  const child = spawn(program, words, {
    stdio: ['ignore', 'pipe', 'pipe'],
    // No job uses TLS, yet Node would spend 70 ms of each start on a company's certificates.
    env: { ...process.env, SPARK_LOCAL_IP: '127.0.0.1', NODE_EXTRA_CA_CERTS: undefined },
  });
  const poll = setInterval(() => notePeaks(String(child.pid), peaks), MEMORY_POLL_MS);
  const ended = once(child, 'exit').then(([status]) => ({
    status,
    seconds: (performance.now() - start) / 1000,
  }));
  const [out, err, { status, seconds }] = await Promise.all([
    text(child.stdout),
    text(child.stderr),
    ended,
  ]).finally(() => clearInterval(poll));
  if (status !== 0) throw new Error(`${[program, ...words].join(' ')} failed:\n${err}`);
  return { seconds, peakMb: [...peaks.values()].reduce((sum, peak) => sum + peak, 0), out };
}

/** The median time and highest peak of each job. They take turns, so that a slow minute falls on all alike. */
export async function measure<Name extends string>(
  jobs: Record<Name, Job>,
  rounds: number,
): Promise<Record<Name, Measure>> {
  const entries = Object.entries<Job>(jobs).map(([name, job]) => ({ name, job, runs: [] as Measure[] }));
  for (let round = 0; round < rounds; round++)
    for (const { job, runs } of entries) runs.push(await measureOnce(job));
  const summaries = entries.map(({ name, runs }) => {
    const middle = runs.toSorted((a, b) => a.seconds - b.seconds)[Math.floor(rounds / 2)];
    return [name, { ...middle, peakMb: Math.max(...runs.map(({ peakMb }) => peakMb)) }];
  });
  return Object.fromEntries(summaries);
}

export function printMeasures(title: string, measures: Record<string, Measure>): void {
  console.log(`\n${title}`);
  for (const [name, { seconds, peakMb }] of Object.entries(measures)) {
    console.log(`  ${name.padEnd(34)}${seconds.toFixed(2).padStart(7)} s${peakMb.toFixed(0).padStart(7)} MB`);
  }
}

export function printTarget(what: string, value: number, limit: number): void {
  console.log(
    `  ${value <= limit ? 'met   ' : 'MISSED'} ${what}: ${value < 1000 ? value.toPrecision(3) : Math.round(value)}, at most ${Number(limit.toPrecision(5))}`,
  );
}
