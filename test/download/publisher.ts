import { DownloadFailure } from '../../src/download/fetch-file.js';
import { FolderShelf } from '../../src/download/folder-shelf.js';
import { downloadsFor } from '../../src/download/publishers.js';
import { shelve } from '../../src/download/shelf.js';
import { periodLabel } from '../../src/schema/period.js';
import { SILENT } from '../../src/shared/observer.js';
import { filesUnder, newFolder, zipOf } from '../support/files.js';
import { flights, segments } from '../support/rows.js';
import { serve } from '../support/server.js';

export const monthZip = (row = {}) =>
  zipOf({ 'On_Time_(1987_present).csv': flights(row), 'readme.html': '<html>' });
export const formPage = (state: string) =>
  `<html><form><input type="hidden" name="__VIEWSTATE" value="${state}&amp;"><input type="hidden" name="__EVENTVALIDATION" value="ok">
  <input type="checkbox" name="chkDownloadZip"><input type="checkbox" name="YEAR" checked><input type="checkbox" name="ORIGIN_AIRPORT_ID"></form>`;
export const postOf = ({ body }) => Object.fromEntries(new URLSearchParams(body));
export const visibleFiles = (folder: string) => filesUnder(folder).filter((name) => !name.endsWith('.json'));

export async function fetchFrom(answer, dataset: string, period?: string, settings = {}) {
  const { origin, requests } = await serve(answer);
  const folder = newFolder();
  const [download] = downloadsFor(dataset, period);
  const options = { observer: SILENT, mirror: origin, firstPauseMs: 1, ...settings };
  const failure = await shelve(download, new FolderShelf(folder), options).then(
    () => undefined,
    (error) => {
      if (!(error instanceof DownloadFailure)) throw error;
      return error.message;
    },
  );
  return { requests, failure, folder, files: visibleFiles(folder) };
}

export function monthsAgo(count: number) {
  const now = new Date();
  const then = new Date(Date.UTC(now.getUTCFullYear(), now.getUTCMonth() - count));
  return periodLabel({ year: then.getUTCFullYear(), month: then.getUTCMonth() + 1 });
}

/**
 * BTS's T-100 form. `passengers` has each period that is out, or `'error'`; a test may change it.
 * Like the real one, it never sends the same zip twice. Other addresses are forbidden.
 */
export async function t100Form(passengers: Record<string, number | 'error'>) {
  const asked = [];
  let zips = 0;
  const { origin } = await serve(async (request, response) => {
    if (!request.url.includes('FMG')) return response.writeHead(403).end();
    if (request.method === 'GET') return response.end(formPage('s'));
    const { cboYear: YEAR, cboPeriod } = postOf(request);
    const period = periodLabel({ year: Number(YEAR), month: Number(cboPeriod) || 0 });
    if (asked.at(-1) !== period) asked.push(period);
    const PASSENGERS = passengers[period];
    if (PASSENGERS === undefined) return response.end('<html>No data');
    if (PASSENGERS === 'error') return response.writeHead(400).end();
    const members = { 'T.csv': segments({ YEAR, MONTH: Number(cboPeriod) || 1, PASSENGERS }) };
    response.end(await zipOf(members, { mtime: new Date(Date.UTC(2020, 0, ++zips)) }));
  });
  return { origin, passengers, takeAsked: () => asked.splice(0) };
}
