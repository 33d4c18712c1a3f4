import { join } from 'node:path';
import { asResult, rowsUpTo } from '../engines/engine.js';
import type { Snapshot } from '../engines/snapshot.js';
import { type Format, writeResult } from '../output/formats.js';
import { filesNeeded } from '../reports/availability.js';
import { allReports } from '../reports/library.js';
import {
  DATED,
  type Failure,
  LATEST,
  noteIn,
  PUBLICATION_KEY,
  type Publication,
  type PublishedReport,
  type Publisher,
  QUERIES_AT_ONCE,
  RESULT_TABLES,
  resultTableFolder,
} from '../reports/publication.js';
import type { Report } from '../reports/report.js';
import { inputsOf, ResultCache } from '../reports/result-cache.js';
import { openReport, UnknownName } from '../reports/run-report.js';
import { mapLimited } from '../shared/concurrency.js';
import { withScratch } from '../shared/scratch.js';
import { listOf, withCommas } from '../shared/text.js';
import { siteNames } from '../site/site-names.js';

/** A larger result comes as CSV and Parquet only, as JSON repeats each column name on every row. */
const MOST_JSON_ROWS = 10_000;

/** Nobody waits for a scheduled run, so it must not fill a bucket day after day. */
const MOST_PUBLISHED_ROWS = 1_000_000;

const RESULT_FORMATS = ['csv', 'parquet', 'json', 'geojson'] satisfies Format[];

/** Every name below `LATEST` that a publication of these reports could write. */
export function publishedNames(reports: Report[]): string[] {
  return [
    ...siteNames(reports),
    ...reports.flatMap((report) => RESULT_FORMATS.map((format) => resultFile(report, format))),
  ];
}

/**
 * Runs each report that has data and whose tables changed, with its defaults, then writes the site.
 * A query that fails is listed in `failed`, and its earlier result goes, as it may no longer be true.
 */
export async function publishResults(
  snapshot: Snapshot,
  publisher: Publisher,
  reports: Report[] = allReports(),
): Promise<Publication> {
  const { manifest } = snapshot;
  const { storage, observer } = publisher;
  const cache = new ResultCache(storage);
  const existing = new Set((await storage.list(LATEST)).map(({ key }) => key.slice(LATEST.length)));
  const hasItsFiles = (kept: { files: string[] } | string): boolean =>
    typeof kept === 'string' || kept.files.every((file) => existing.has(file));
  const inputsFor = ({ notes, sql, needs }: Report): unknown => [
    notes,
    inputsOf(manifest, [sql, ...needs].join(' ')),
  ];
  const fresh = new Set<string>();
  const failed: Failure[] = [];

  const outcomes = await mapLimited(reports, QUERIES_AT_ONCE, async (report, index) => {
    const needed = filesNeeded(manifest, report);
    if (needed.length > 0) return `needs ${listOf(needed)}`;
    const run = (): Promise<PublishedReport | string> => {
      observer.progress('Running reports', index / reports.length);
      fresh.add(report.name);
      return publishReport(snapshot, publisher, report);
    };
    return cache
      .get(report.name, inputsFor(report), run, hasItsFiles)
      .catch(noteIn(failed, { name: report.name }));
  });
  // The queries end in any order.
  failed.sort((a, b) => a.name.localeCompare(b.name));

  const publication: Publication = {
    revision: manifest.revision,
    writtenAt: new Date().toISOString(),
    published: [],
    skipped: [],
    failed,
  };
  const results = new Map<string, PublishedReport>();
  for (const [index, report] of reports.entries()) {
    const { name } = report;
    const outcome = outcomes[index];
    if (outcome === undefined) continue;
    if (typeof outcome === 'string') {
      publication.skipped.push({ name, reason: outcome });
    } else {
      publication.published.push({
        name,
        rows: outcome.rowCount,
        result: cache.keyOf(name, inputsFor(report)),
        isFresh: fresh.has(name),
      });
      results.set(name, outcome);
    }
  }

  const { publishSite } = await import('../site/publish-site.js');
  const siteFiles = await publishSite({
    snapshot,
    publisher,
    cache,
    reports,
    results,
    publication,
    hasItsFiles,
  });
  const current = new Set([
    ...[...siteFiles, ...[...results.values()].flatMap(({ files }) => files)].map((file) => LATEST + file),
    ...[...results.keys()].map(resultTableKey),
  ]);
  const stored = [...(await storage.list(LATEST)), ...(await storage.list(RESULT_TABLES))];
  await storage.delete(stored.map(({ key }) => key).filter((key) => !current.has(key)));
  await cache.deleteUnused();
  await storage.write(PUBLICATION_KEY, JSON.stringify(publication));
  return publication;
}

function resultFile({ name }: Report, format: Format): string {
  return `results/${name}.${format}`;
}

function resultTableKey(report: string): string {
  return `${resultTableFolder(report)}result.parquet`;
}

/** Returns the reason instead if a default, such as the city of a trip, is not in this lake, or the result is too large. */
async function publishReport(
  snapshot: Snapshot,
  { storage, scratch }: Publisher,
  report: Report,
): Promise<PublishedReport | string> {
  const opened = await openReport(snapshot, report, {}).catch((error: unknown) => {
    if (error instanceof UnknownName) return `its default does not fit this lake (${error.message})`;
    throw error;
  });
  if (typeof opened === 'string') return opened;
  const rows = await rowsUpTo(opened, MOST_PUBLISHED_ROWS);
  if (!rows)
    return `it has over ${withCommas(MOST_PUBLISHED_ROWS)} rows; \`airlake report ${report.name} --out FILE\` writes them`;
  const result = { columns: opened.columns, rows, notes: opened.notes, sql: opened.sql };
  const formats: typeof RESULT_FORMATS = ['csv', 'parquet'];
  if (result.rows.length <= MOST_JSON_ROWS) formats.push('json');
  if (result.columns.some(({ name }) => name === 'wkt')) formats.push('geojson');
  const fileOf = (format: Format): string => resultFile(report, format);
  await withScratch(scratch, async (folder) => {
    for (const format of formats) {
      await writeResult(asResult(result), format, join(folder, format), { forExcel: true });
      await storage.moveIn(join(folder, format), LATEST + fileOf(format));
    }
  });
  await storage.copy(LATEST + fileOf('parquet'), resultTableKey(report.name));
  await storage.copy(
    LATEST + fileOf('csv'),
    `${DATED}${new Date().toISOString().slice(0, 10)}/${report.name}.csv`,
  );
  return {
    ...result,
    rows: result.rows.slice(0, MOST_JSON_ROWS),
    rowCount: result.rows.length,
    files: formats.map(fileOf),
  };
}
