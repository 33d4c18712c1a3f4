import type { Dataset } from '../datasets/dataset.js';
import { DATASETS, datasetNamed } from '../datasets/index.js';
import { MENDS } from '../datasets/mends.js';
import type { RowCheck } from '../datasets/quality-checks.js';
import { allRows, type Rows } from '../engines/engine.js';
import type { Snapshot } from '../engines/snapshot.js';
import { type Grain, type Period, periodLabel, periodRanges, periodsBetween } from '../schema/period.js';
import { counted } from '../shared/text.js';
import { type Manifest, periodsIn, rowCount } from '../store/manifest.js';
import { accountFor } from '../store/sources.js';
import { rowsOf } from './listings.js';

type Finding = [table: string, finding: string, count: number, detail: string];

function someOf(items: string[], most: number): string {
  return items.slice(0, most).join(', ') + (items.length > most ? ` and ${items.length - most} more` : '');
}

async function rowFindings(
  { manifest: { tables }, engine }: Snapshot,
  table: string,
  { finding, against, sql }: RowCheck,
): Promise<Finding[]> {
  if (rowCount(tables, table) === 0) return [];
  if (against && rowCount(tables, against) === 0)
    return [[table, `${finding.split(';')[0]} (none is loaded)`, rowCount(tables, table), '']];
  const { rows } = await allRows(await engine.query(`${sql} order by 2 desc, 1`));
  const total = rows.reduce((sum, [, n]) => sum + Number(n), 0);
  return [
    [
      table,
      finding,
      total,
      someOf(
        rows.map(([example]) => String(example)),
        5,
      ),
    ],
  ];
}

function missingPeriods({ tables }: Manifest, table: string, grain: Grain, wholeYears = false): Finding[] {
  const loaded = periodsIn(tables, table);
  const [first, last] = [loaded[0], loaded.at(-1)];
  if (!first || !last) return [];
  const span: [Period, Period] = wholeYears
    ? [
        { ...first, month: 1 },
        { ...last, month: 12 },
      ]
    : [first, last];
  const labels = new Set(loaded.map(periodLabel));
  const missing = periodsBetween(...span).filter(
    (month) => !labels.has(periodLabel(month)) && !labels.has(String(month.year)),
  );
  const finding = wholeYears
    ? `${grain}s missing from the years loaded`
    : `${grain}s missing between the first and the last`;
  return [[table, finding, missing.length, someOf(periodRanges(missing).split(', '), 8)]];
}

async function partMonths({ manifest, engine }: Snapshot, table: string, day: string): Promise<Finding[]> {
  if (rowCount(manifest.tables, table) === 0) return [];
  const sql = `select year, month, count(distinct ${day}) from ${table} group by year, month order by year, month`;
  const partial = (await allRows(await engine.query(sql))).rows.flatMap((row) => {
    const [year = 0, month = 0, days = 0] = row.map(Number);
    const length = new Date(Date.UTC(year, month, 0)).getUTCDate();
    return days < length ? [`${periodLabel({ year, month })} (${days} of ${length} days)`] : [];
  });
  return [[table, 'months only partly covered', partial.length, someOf(partial, 6)]];
}

/** A download for one state or carrier has every day, so only its size gives it away. */
function thinPeriods({ tables }: Manifest, table: string, grain: Grain): Finding[] {
  const sizes = Object.entries(tables[table] ?? {})
    .sort()
    .map(([, { rows }]) => rows);
  const median = sizes.toSorted((a, b) => a - b)[Math.floor(sizes.length / 2)] ?? 0;
  const thin = periodsIn(tables, table).flatMap((month, index) => {
    const rows = sizes[index] ?? 0;
    return rows < median / 2 ? [`${periodLabel(month)} (${counted(rows, 'row')})`] : [];
  });
  return [[table, `${grain}s with under half the usual rows`, thin.length, someOf(thin, 6)]];
}

function sourceFindings(manifest: Manifest): Finding[] {
  const totals = new Map<string, Finding>();
  const add = (table: string, finding: string, count: number, detail: string): void => {
    const key = `${table} ${finding}`;
    totals.set(key, [table, finding, count + (totals.get(key)?.[2] ?? 0), detail]);
  };
  for (const source of manifest.sources.filter((candidate) => accountFor(manifest, candidate).stored > 0)) {
    const { table, corrections = [] } = datasetNamed(source.dataset);
    add(table, 'rows rejected', source.rejected, '`airlake rejects` shows them');
    const mends = Object.entries(MENDS).map(([name, description]) => ({ name, description }));
    for (const { name, description } of [...mends, ...corrections])
      add(table, `rows corrected: ${name}`, source.corrections[name] ?? 0, description);
  }
  return [...totals.values()];
}

async function datasetFindings(
  snapshot: Snapshot,
  { table, period, quality = {} }: Dataset,
): Promise<Finding[]> {
  const { manifest } = snapshot;
  const { checks = [], wholeYears, everyDayIn } = quality;
  const found = await Promise.all([
    period
      ? [...missingPeriods(manifest, table, period, wholeYears), ...thinPeriods(manifest, table, period)]
      : [],
    everyDayIn ? partMonths(snapshot, table, everyDayIn) : [],
    ...checks.map((check) => rowFindings(snapshot, table, check)),
  ]);
  return found.flat();
}

/** What an analyst must know before trusting a number. A check that finds nothing has no row. */
export async function checkQuality(snapshot: Snapshot): Promise<Rows> {
  const queried = await Promise.all(DATASETS.map((dataset) => datasetFindings(snapshot, dataset)));
  const findings = [...queried.flat(), ...sourceFindings(snapshot.manifest)];
  return rowsOf(
    { table: 'varchar', finding: 'varchar', count: 'bigint', detail: 'varchar' },
    findings.filter(([, , count]) => count > 0).sort(([a], [b]) => Number(a > b) - Number(a < b)),
  );
}
