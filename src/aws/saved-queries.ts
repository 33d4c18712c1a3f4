import {
  type AthenaClient,
  BatchGetNamedQueryCommand,
  type NamedQuery,
  paginateListNamedQueries,
} from '@aws-sdk/client-athena';
import { type Report, savedTextOf } from '../reports/report.js';
import { inBatches } from '../shared/concurrency.js';

/** The reports with the text of their saved queries, so that the pipeline runs what an analyst sees. */
export async function withSavedSql(
  athena: AthenaClient,
  workGroup: string,
  reports: Report[],
): Promise<Report[]> {
  const ids: string[] = [];
  for await (const { NamedQueryIds = [] } of paginateListNamedQueries(
    { client: athena },
    { WorkGroup: workGroup },
  )) {
    ids.push(...NamedQueryIds);
  }
  const saved: NamedQuery[] = [];
  for (const NamedQueryIds of inBatches(ids, 50)) {
    saved.push(...((await athena.send(new BatchGetNamedQueryCommand({ NamedQueryIds }))).NamedQueries ?? []));
  }
  return reports.map((report) => {
    // Names need not be unique, and an analyst may have saved a variant under the same one.
    const named = saved.filter(({ Name }) => Name === report.name);
    const sql = (named.find(({ QueryString }) => QueryString === savedTextOf(report)) ?? named[0])
      ?.QueryString;
    if (sql === undefined)
      throw new Error(
        `The workgroup ${workGroup} has no saved query ${report.name}. Save it again from queries/.`,
      );
    return { ...report, sql };
  });
}
