import { TABLES } from '../curate/tables.js';
import { datasetNamed } from '../datasets/index.js';
import type { ResultColumn, Row, Rows } from '../engines/engine.js';
import type { Snapshot } from '../engines/snapshot.js';
import { filesNeeded } from '../reports/availability.js';
import { shown } from '../reports/bind.js';
import type { Report } from '../reports/report.js';
import { parsePartition, partitionOf, periodRanges, UNPARTITIONED } from '../schema/period.js';
import type { ColumnType } from '../schema/table.js';
import { UserError } from '../shared/errors.js';
import { isInvented } from '../store/invented.js';
import { type Manifest, periodsIn, rowCount, type Source } from '../store/manifest.js';
import { accountFor, findSources, shortId } from '../store/sources.js';

export function rowsOf(columns: Record<string, ColumnType>, rows: Row[]): Rows {
  return { columns: Object.entries(columns).map(([name, type]): ResultColumn => ({ name, type })), rows };
}

export function periodsOf({ pieces }: Source): string {
  const partitions = pieces
    .map(({ partition }) => partition)
    .filter((partition) => partition !== UNPARTITIONED);
  return periodRanges(partitions.sort().map(parsePartition));
}

export function listTables({ tables }: Manifest): Rows {
  return rowsOf(
    { table: 'varchar', rows: 'bigint', periods: 'varchar' },
    TABLES.map(({ name, period }) => [
      name,
      rowCount(tables, name),
      (period &&
        periodRanges(periodsIn(tables, name).filter((one) => tables[name]?.[partitionOf(one)]?.rows))) ||
        null,
    ]),
  );
}

export function listSources(manifest: Manifest): Rows {
  const counts = {
    read: 'bigint',
    stored: 'bigint',
    rejected: 'bigint',
    superseded: 'bigint',
    duplicates: 'bigint',
  } as const;
  return rowsOf(
    { id: 'varchar', file: 'varchar', table: 'varchar', ...counts, periods: 'varchar', invented: 'boolean' },
    manifest.sources.map((source) => {
      const { read, stored, rejected, superseded, duplicates } = accountFor(manifest, source);
      const { table } = datasetNamed(source.dataset);
      const periods = periodsOf(source) || null;
      return [
        shortId(source.id),
        source.name,
        table,
        read,
        stored,
        rejected,
        superseded,
        duplicates,
        periods,
        isInvented(source),
      ];
    }),
  );
}

export function listReports(manifest: Manifest, reports: Report[]): Rows {
  return rowsOf(
    { name: 'varchar', has_data: 'boolean', parameters: 'varchar', question: 'varchar', needs: 'varchar' },
    reports.map((report) => {
      const needed = filesNeeded(manifest, report);
      const parameters = report.parameters.map((parameter) => {
        const value = shown(parameter, parameter.default);
        return `--${parameter.name} ${value.includes(' ') ? `"${value}"` : value}`;
      });
      return [
        report.name,
        needed.length === 0,
        parameters.join(' '),
        report.question,
        needed.join('; ') || null,
      ];
    }),
  );
}

export async function listRejects({ manifest, storage }: Snapshot, sourceName?: string): Promise<Rows> {
  const rows: Row[][] = [];
  for (const { rejectsKey } of sourceName === undefined
    ? manifest.sources
    : findSources(manifest, sourceName)) {
    if (rejectsKey === undefined) continue;
    const stored = await storage.read(rejectsKey);
    if (!stored)
      throw new UserError(
        `${storage.locationOf(rejectsKey)} is missing. Remove its source and ingest it again.`,
      );
    const rejects = stored.text
      .split('\n')
      .filter(Boolean)
      .map((json): Record<string, string | number> => JSON.parse(json));
    rows.push(
      rejects.map((reject) => ['file', 'line', 'reason', 'text'].map((name) => reject[name] ?? null)),
    );
  }
  return rowsOf({ file: 'varchar', line: 'bigint', reason: 'varchar', text: 'varchar' }, rows.flat());
}
