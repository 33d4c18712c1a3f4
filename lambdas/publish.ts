import { MetricUnit } from '@aws-lambda-powertools/metrics';
import { AthenaEngine } from '../src/aws/athena-engine.js';
import { withSavedSql } from '../src/aws/saved-queries.js';
import { publishResults } from '../src/pipeline/publish.js';
import { allReports } from '../src/reports/library.js';
import { emptyManifest } from '../src/store/manifest.js';
import { handler, setting } from './runtime.js';

const QUERY_TIMEOUT_MS = 10 * 60_000;

export const publish = handler(async (_: unknown, runtime) => {
  const { clients, storage, catalog, logger, metrics } = runtime;
  const settings = {
    workGroup: setting('PIPELINE_WORKGROUP'),
    database: setting('DATABASE'),
    timeoutMs: QUERY_TIMEOUT_MS,
  };
  const engine = new AthenaEngine(clients, settings);
  const reports = await withSavedSql(clients.athena, setting('SAVED_QUERY_WORKGROUP'), allReports());
  const manifest = (await catalog.load()) ?? emptyManifest();
  const { published, skipped } = await publishResults({ manifest, engine, storage }, runtime, reports);
  const ran = published.filter(({ isFresh }) => isFresh).map(({ name }) => name);
  logger.info('Published', { ran, skipped: skipped.length, bytesScanned: engine.bytesScanned });
  if (engine.hasQueried) metrics.addMetric('BytesScanned', MetricUnit.Bytes, engine.bytesScanned);
  return { reportsRun: ran.length };
});
