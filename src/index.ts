import { LocalLake } from './local/local-lake.js';
import type { Lake, LakeOptions } from './pipeline/lake.js';

export type { ReadOptions } from './datasets/read-options.js';
export { asObjects, type ResultColumn, type Row, type Rows } from './engines/engine.js';
export type { Lake, LakeOptions } from './pipeline/lake.js';
export type { IngestOutcome, UpgradeOutcome } from './pipeline/outcome.js';
export type { ReportResult } from './reports/run-report.js';
export { UsageError, UserError } from './shared/errors.js';
export type { Observer } from './shared/observer.js';

/** The lake in a folder, which the first ingest makes. */
export function openLake(folder: string, options?: LakeOptions): Lake {
  return new LocalLake(folder, options);
}

/** The lake that a CloudFormation stack deployed. Credentials and region come from the environment. */
export async function openStack(name: string, options?: LakeOptions): Promise<Lake> {
  return (await import('./aws/deployed-lake.js')).DeployedLake.open(name, options);
}
