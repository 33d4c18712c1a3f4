import { MetricUnit } from '@aws-lambda-powertools/metrics';
import type { Plan } from '../src/aws/pipeline.js';
import type { RawFile } from '../src/aws/raw-folder.js';
import { fingerprint } from '../src/shared/fingerprint.js';
import { REFUSED_METRIC } from './contract.js';
import { handler } from './runtime.js';

interface Step {
  execution: string;
}

export const plan = handler(async ({ execution }: Step, runtime) => {
  const planned = await runtime.pipelineOf(execution).plan();
  runtime.logger.info('Compared raw/ with the manifest', { ...planned, files: planned.files.length });
  return planned;
});

export const convert = handler(async ({ execution, file }: Step & { file: RawFile }, runtime) => {
  runtime.logger.info('Converting', { key: file.key, bytes: file.bytes });
  await runtime.pipelineOf(execution).convert(file);
  return {};
});

export const commit = handler(async ({ execution, files }: Step & { files: RawFile[] }, runtime) => {
  const { logger, metrics } = runtime;
  const { isDone, unconverted, outcome } = await runtime.pipelineOf(execution).commit(files);
  for (const { source, rows } of outcome.loaded) {
    logger.info('Loaded', { file: source.name, dataset: source.dataset, rows, notes: source.notes });
    metrics.addMetric('RowsStored', MetricUnit.Count, rows.stored);
    if (rows.rejected > 0) metrics.addMetric('RowsRejected', MetricUnit.Count, rows.rejected);
  }
  for (const { name, cause } of outcome.refused) logger.warn('Refused', { file: name, cause });
  if (outcome.refused.length > 0) metrics.addMetric(REFUSED_METRIC, MetricUnit.Count, outcome.refused.length);
  const problem =
    unconverted.length > 0
      ? `The conversion of ${unconverted.slice(0, 5).join(', ')} died; see the convert logs.`
      : '';
  return { isDone, problem };
});

export const finish = handler(async ({ execution, state }: Step & { state: { plan?: Plan } }, runtime) => {
  const isMoreToDo = await runtime.pipelineOf(execution).finish(state.plan);
  if (isMoreToDo) await runtime.runs.start(`after-${fingerprint(execution)}`);
  return { isMoreToDo };
});
