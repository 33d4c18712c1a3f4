import { DATASETS, datasetNamed } from '../datasets/index.js';
import { listOf } from '../shared/text.js';
import { type Manifest, rowCount, type Source } from '../store/manifest.js';
import { reportsMentioning } from './library.js';
import type { Report } from './report.js';

/** The files to load before a report has data; empty if it has. */
export function filesNeeded({ tables }: Manifest, { needs }: Report): string[] {
  return needs
    .filter((table) => rowCount(tables, table) === 0)
    .map(
      (table) =>
        DATASETS.find((dataset) => dataset.table === table)?.file ?? `the data behind the table ${table}`,
    );
}

/** The fields that a report uses and that this source's file does not have. */
export function fieldsLacking(source: Source, report: Report): string[] {
  const dataset = DATASETS.find(({ name }) => name === source.dataset);
  if (!dataset || !report.needs.includes(dataset.table)) return [];
  const has = (name: string): boolean => source.fields.includes(name);
  const isDeclared = (name: string): boolean => dataset.fields.some((field) => field.name === name);
  // `a|b` is met by either field.
  const alternatives = report.uses.map((use) => use.split('|'));
  return alternatives
    .filter((names) => names.some(isDeclared) && !names.some(has))
    .map(([name = '']) => name);
}

/** What a source's missing columns cost, or undefined if nothing. */
export function gapsNote(source: Source): string | undefined {
  const declared = datasetNamed(source.dataset).fields.map(({ name }) => name);
  const absent = declared.filter((name) => !source.fields.includes(name));
  const gaps = reportsMentioning(absent).flatMap((report) => {
    const lacking = fieldsLacking(source, report);
    return lacking.length > 0 ? [`${report.name} (${lacking.join(', ')})`] : [];
  });
  return gaps.length > 0
    ? `columns it lacks leave all or part of these reports empty: ${listOf(gaps)}`
    : undefined;
}
