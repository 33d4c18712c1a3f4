import { DATASETS } from '../datasets/index.js';
import { parsePartition } from '../schema/period.js';
import { listOf } from '../shared/text.js';
import { type Manifest, rowCount, type Source } from '../store/manifest.js';
import type { Bound } from './bind.js';
import { reportsUsing } from './library.js';
import type { Report } from './report.js';
import { overlaps, type Span, spanOf } from './span.js';

/** Every table under `needs`, alternatives included. */
export function tablesNeeded({ needs }: Pick<Report, 'needs'>): string[] {
  return needs.flatMap((need) => need.split('|'));
}

/** The files to load before a report has data; empty if it has. */
export function filesNeeded({ tables }: Manifest, { needs }: Report): string[] {
  const fileOf = (table: string): string =>
    DATASETS.find((dataset) => dataset.table === table)?.file ?? `the data behind the table ${table}`;
  return needs
    .map((need) => need.split('|'))
    .filter((either) => either.every((table) => rowCount(tables, table) === 0))
    .map((either) => either.map(fileOf).join(' or '));
}

/** Whether the source's dataset has a field that its file does not. `a|b` is met by either field. */
function lacks(source: Source, use: string): boolean {
  const names = use.split('|');
  const declared = DATASETS.find(({ name }) => name === source.dataset)?.fields ?? [];
  return (
    declared.some(({ name }) => names.includes(name)) && !names.some((name) => source.fields.includes(name))
  );
}

/** The fields that a report uses and that this source's file does not have. */
export function fieldsLacking(source: Source, report: Report): string[] {
  const dataset = DATASETS.find(({ name }) => name === source.dataset);
  if (!dataset || !tablesNeeded(report).includes(dataset.table)) return [];
  return report.uses.filter((use) => lacks(source, use)).map((use) => use.replace(/\|.*/, ''));
}

/** What a source's missing columns cost, or undefined if nothing. */
export function gapsNote(source: Source): string | undefined {
  const gaps = reportsUsing((use) => lacks(source, use)).flatMap((report) => {
    const lacking = fieldsLacking(source, report);
    return lacking.length > 0 ? [`${report.name} (${lacking.join(', ')})`] : [];
  });
  return gaps.length > 0
    ? `columns it lacks leave all or part of these reports empty: ${listOf(gaps)}`
    : undefined;
}

/** Which files of these periods lack fields that a report uses with these values. */
export function lackingColumnsNote(
  { sources }: Manifest,
  report: Report,
  { values }: Bound,
  periods: Span[],
): string[] {
  const uses = [
    ...report.uses,
    ...[...values].flatMap(([{ type }, value]) => (value === null ? [] : (type.uses?.(String(value)) ?? []))),
  ];
  const isAskedFor = (partition: string): boolean =>
    periods.some((period) => overlaps(period, spanOf(parsePartition(partition))));
  const lacking = sources
    .filter(({ pieces }) => periods.length === 0 || pieces.some(({ partition }) => isAskedFor(partition)))
    .map((source) => ({ name: source.name, fields: fieldsLacking(source, { ...report, uses }) }))
    .filter(({ fields }) => fields.length > 0);
  const [first] = lacking;
  if (!first) return [];
  const files = lacking.length > 1 ? `${first.name} and ${lacking.length - 1} more` : first.name;
  const fields = [...new Set(lacking.flatMap(({ fields }) => fields))];
  return [`Not in ${files}: ${listOf(fields)}. Figures that need that are empty or leave those rows out.`];
}
