import { readFile } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { asResult, type Rows } from '../engines/engine.js';
import { writeResult } from '../output/formats.js';
import { defaultPeriodOf } from '../reports/periods.js';
import { type Failure, LATEST, noteIn, type Publication, type Publisher } from '../reports/publication.js';
import { inputsOf } from '../reports/result-cache.js';
import { PACKAGE_ROOT } from '../shared/package-root.js';
import { withScratch } from '../shared/scratch.js';
import { checkQuality } from '../status/quality.js';
import { inventedDataNote } from '../store/invented.js';
import { rowCount } from '../store/manifest.js';
import { failurePage, warningOf } from './failure-page.js';
import { figureOf, type Material, monthByMonth } from './figures.js';
import type { Html } from './html.js';
import { overviewPage } from './overview-page.js';
import { type Figure, headingOf } from './page-data.js';
import { creditsOf, type Frame } from './page-parts.js';
import { reportPage } from './report-page.js';
import { ASSETS, OVERVIEW, pageOf, TRIP_FINDER, WORKBOOK } from './site-names.js';
import { NETWORK_QUERIES, readNetwork, tripFinderPage } from './trip-finder-page.js';

const ASSET_FOLDER = join(PACKAGE_ROOT, 'dist', 'site-assets');
const FINDER_PART = 'the trip finder';
const QUALITY_PART = 'the quality checks';

export interface SiteJob extends Material {
  publisher: Publisher;
  publication: Publication;
  hasItsFiles(kept: { files: string[] }): boolean;
}

/** Writes the pages unless nothing in them has changed, and returns their names. It adds to the publication's failures. */
export async function publishSite(job: SiteJob): Promise<string[]> {
  const { snapshot, cache, reports, publisher, hasItsFiles } = job;
  const { manifest, engine } = snapshot;
  const { failed } = job.publication;
  const failuresOf = (part: string): Failure[] => failed.filter(({ name }) => name === part);
  publisher.observer.progress('Writing the site');
  const figures = new Map<string, Figure>();
  for (const { name } of reports) {
    const figure = await figureOf(job, name).catch(noteIn(failed, { name, isChart: true }));
    if (figure) figures.set(name, figure);
  }
  const hasTripFinder = rowCount(manifest.tables, 'connections') > 0;
  const networkInputs = inputsOf(manifest, Object.values(NETWORK_QUERIES).join());
  const network = hasTripFinder
    ? await cache
        .get('network', networkInputs, () => readNetwork(engine))
        .catch(noteIn(failed, { name: FINDER_PART }))
    : undefined;
  const contents = [manifest.tables, manifest.sources];
  const quality = await cache
    .get('quality', contents, () => checkQuality(snapshot))
    .catch(noteIn(failed, { name: QUALITY_PART }));

  const writePages = async (): Promise<{ files: string[] }> => {
    const frame: Frame = {
      warnings: inventedDataNote(manifest),
      credits: creditsOf(manifest),
      hasTripFinder,
    };
    const pages = new Map<string, Html>();
    const files: string[] = [];
    for (const report of reports) {
      const result = job.results.get(report.name);
      const failures = failuresOf(report.name);
      const ownFrame = warningOf(frame, failures);
      if (!result) {
        if (failures.length > 0) pages.set(pageOf(report), failurePage(ownFrame, report.title));
        continue;
      }
      // The workbook has the rows of the chart.
      const hasWorkbook = report.chart?.type === 'airports' && failures.length === 0;
      if (hasWorkbook) files.push(await writeWorkbook(publisher, await monthByMonth(job, report, result)));
      const shown = hasWorkbook ? { ...result, files: [WORKBOOK, ...result.files] } : result;
      pages.set(
        pageOf(report),
        reportPage(
          ownFrame,
          report,
          shown,
          figures.get(report.name),
          defaultPeriodOf(manifest.tables, report),
        ),
      );
    }
    if (network) pages.set(TRIP_FINDER, tripFinderPage(frame, network));
    else if (hasTripFinder)
      pages.set(TRIP_FINDER, failurePage(warningOf(frame, failuresOf(FINDER_PART)), 'Trip finder'));
    pages.set(OVERVIEW, overviewPage(frame, { ...job, manifest, figures, quality }));

    for (const asset of ASSETS)
      await publisher.storage.write(
        LATEST + asset,
        await readFile(join(ASSET_FOLDER, basename(asset)), 'utf8'),
      );
    for (const [name, { markup }] of pages) await publisher.storage.write(LATEST + name, markup);
    return { files: [...files, ...ASSETS, ...pages.keys()] };
  };
  const inputs = [contents, reports, failed];
  return (await cache.get('site', inputs, writePages, hasItsFiles)).files;
}

/** For reading, not for joining: names in place of codes, and headings in words. */
async function writeWorkbook({ storage, scratch }: Publisher, { columns, rows }: Rows): Promise<string> {
  const isKept = (_: unknown, index: number): boolean => !/^wkt$|_\d_code$/.test(columns[index]?.name ?? '');
  const readable = {
    columns: columns.filter(isKept).map((column) => ({ ...column, name: headingOf(column.name) })),
    rows: rows.map((row) => row.filter(isKept)),
  };
  await withScratch(scratch, async (folder) => {
    await writeResult(asResult(readable), 'xlsx', join(folder, 'workbook'), { sheetBy: headingOf('month') });
    await storage.moveIn(join(folder, 'workbook'), LATEST + WORKBOOK);
  });
  return WORKBOOK;
}
