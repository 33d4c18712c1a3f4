import { type AthenaClient, BatchGetNamedQueryCommand, type NamedQuery } from '@aws-sdk/client-athena';
import { type Report, savedTextOf } from '../reports/report.js';
import { inBatches } from '../shared/concurrency.js';
import type { Observer } from '../shared/observer.js';

/**
 * The reports with the text of their saved queries, so that the pipeline runs what an analyst sees.
 * It goes by the ids of the stack's own, because an analyst can save another query under the same name.
 */
export async function withSavedSql(
  athena: AthenaClient,
  ids: string[],
  reports: Report[],
  observer: Observer,
): Promise<Report[]> {
  const saved: NamedQuery[] = [];
  for (const NamedQueryIds of inBatches(ids, 50)) {
    saved.push(...((await athena.send(new BatchGetNamedQueryCommand({ NamedQueryIds }))).NamedQueries ?? []));
  }
  return reports.map((report) => {
    const sql = saved.find(({ Name }) => Name === report.name)?.QueryString;
    // It was deleted, or a deploy has replaced it since this run began.
    if (sql === undefined)
      observer.note(`The saved query ${report.name} is gone; its text in queries/ is run.`);
    return { ...report, sql: sql ?? savedTextOf(report) };
  });
}
