import type { Report } from '../reports/report.js';

// The site's files, below `LATEST`.

export const OVERVIEW = 'index.html';
export const TRIP_FINDER = 'trip-finder.html';
export const WORKBOOK = 'results/monthly-airport-report.xlsx';
export const ASSETS = ['assets/site.js', 'assets/style.css'];

export function pageOf({ name }: Report): string {
  return `${name}.html`;
}

export function siteNames(reports: Report[]): string[] {
  return [OVERVIEW, TRIP_FINDER, WORKBOOK, ...ASSETS, ...reports.map(pageOf)];
}
