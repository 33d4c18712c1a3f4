import { readdir, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Logger } from '@aws-lambda-powertools/logger';
import { Metrics } from '@aws-lambda-powertools/metrics';
import type { Context } from 'aws-lambda';
import { type Clients, newClients } from '../src/aws/clients.js';
import { GlueCatalog } from '../src/aws/glue-catalog.js';
import { Pipeline } from '../src/aws/pipeline.js';
import { Runs } from '../src/aws/runs.js';
import { S3Storage } from '../src/aws/s3-storage.js';
import { fingerprint } from '../src/shared/fingerprint.js';
import type { Observer } from '../src/shared/observer.js';
import { isRunning } from '../src/shared/processes.js';
import { Lease } from '../src/store/lease.js';
import { type FINAL_ERRORS, METRICS_NAMESPACE, RUN_TIMEOUT_HOURS, type Setting } from './contract.js';

const SCRATCH_ROOT = join(tmpdir(), 'airlake-lambda');

export function setting(name: Setting): string {
  const value = process.env[name];
  if (value === undefined) throw new Error(`The environment variable ${name} is not set.`);
  return value;
}

/** Step Functions cuts a cause off at 32,768 characters, and the stack trace repeats the message. */
const LONGEST_MESSAGE = 8000;

export function failIfAny(name: (typeof FINAL_ERRORS)[number], problems: string[]): void {
  if (problems.length > 0)
    throw Object.assign(new Error(problems.join('\n').slice(0, LONGEST_MESSAGE)), { name });
}

/** What every handler works with. It is made once for each Lambda instance. */
export class Runtime {
  readonly logger: Logger = new Logger({ serviceName: setting('LAKE_NAME') });
  readonly metrics: Metrics = new Metrics({
    namespace: METRICS_NAMESPACE,
    serviceName: setting('LAKE_NAME'),
  });
  readonly clients: Clients = newClients();
  readonly storage: S3Storage = new S3Storage(this.clients.s3, setting('LAKE_BUCKET'));
  readonly catalog: GlueCatalog = new GlueCatalog(this.storage, this.clients.glue, setting('DATABASE'));
  readonly runs: Runs = new Runs(this.clients.sfn, setting('STATE_MACHINE_ARN'));
  readonly scratch: string = join(SCRATCH_ROOT, String(process.pid));
  readonly observer: Observer = { note: (message) => this.logger.info(message), progress: () => undefined };

  /** The lease lasts as long as a run may, and ends with the run however that ends. */
  pipelineOf(executionArn: string): Pipeline {
    const claim = { owner: fingerprint(executionArn), holder: executionArn };
    const lease = new Lease(this.storage, claim, RUN_TIMEOUT_HOURS * 3_600_000, (holder) =>
      this.runs.hasEnded(holder),
    );
    return new Pipeline(this.storage, this.catalog, lease, this.scratch, this.observer);
  }
}

/** A call that timed out or ran out of memory leaves its files to the next process on this instance. */
async function clearScratch(): Promise<void> {
  for (const pid of await readdir(SCRATCH_ROOT).catch(() => [])) {
    if (Number(pid) === process.pid || !isRunning(Number(pid)))
      await rm(join(SCRATCH_ROOT, pid), { recursive: true, force: true });
  }
}

let runtime: Runtime | undefined;

export function handler<Event, Result>(
  work: (event: Event, runtime: Runtime, context: Context) => Promise<Result>,
): (event: Event, context: Context) => Promise<Result> {
  return async (event, context) => {
    runtime ??= new Runtime();
    runtime.logger.addContext(context);
    await clearScratch();
    try {
      return await work(event, runtime, context);
    } catch (error) {
      runtime.logger.error('The step failed', error as Error);
      throw error;
    } finally {
      if (runtime.metrics.hasStoredMetrics()) runtime.metrics.publishStoredMetrics();
    }
  };
}
