import { MetricUnit } from '@aws-lambda-powertools/metrics';
import { AthenaEngine } from '../src/aws/athena-engine.js';
import { withSavedSql } from '../src/aws/saved-queries.js';
import { publishOwnResults } from '../src/pipeline/own-results.js';
import { allReports } from '../src/reports/library.js';
import { failuresInWords } from '../src/reports/publication.js';
import { emptyManifest } from '../src/store/manifest.js';
import { failIfAny, handler, setting } from './runtime.js';

const QUERY_TIMEOUT_MS = 10 * 60_000;

export const publish = handler(async ({ savedQueries = [] }: { savedQueries?: string[] }, runtime) => {
  const { clients, storage, catalog, logger, metrics, observer } = runtime;
  const settings = {
    workGroup: setting('PIPELINE_WORKGROUP'),
    database: setting('DATABASE'),
    timeoutMs: QUERY_TIMEOUT_MS,
  };
  const engine = new AthenaEngine(clients, settings);
  const reports = await withSavedSql(clients.athena, savedQueries, allReports(), observer);
  const manifest = (await catalog.load()) ?? emptyManifest();
  const { published, skipped, failed } = await publishOwnResults(
    { manifest, engine, storage },
    runtime,
    reports,
  );
  const ran = published.filter(({ isFresh }) => isFresh).map(({ name }) => name);
  logger.info('Published', { ran, skipped: skipped.length, failed, bytesScanned: engine.bytesScanned });
  if (engine.hasQueried) metrics.addMetric('BytesScanned', MetricUnit.Bytes, engine.bytesScanned);
  failIfAny('ReportFailed', failuresInWords(failed));
  return { reportsRun: ran.length };
});
