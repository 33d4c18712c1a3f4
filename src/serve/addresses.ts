// Every address that a page links to.

import { BUILD_ID } from '../shared/package-root.js';

export type Query = Record<string, string | undefined>;

/** The words of an address that are not parameters of its report, whose names cannot start so. */
export const PAGE = '_page';
export const SORT = '_sort';
export const DOWNLOAD = '_download';

export function addressOf(path: string, query: Query = {}): string {
  const pairs = Object.entries(query).flatMap(([name, value]) =>
    value === undefined ? [] : [[name, value]],
  );
  return pairs.length > 0 ? `${path}?${new URLSearchParams(pairs as [string, string][])}` : path;
}

/** It changes with the build, so a browser may keep the file for good. */
export function assetPath(name: string): string {
  return `/assets/${BUILD_ID.slice(0, 12)}/${name}`;
}

export function reportPath(name: string): string {
  return `/reports/${encodeURIComponent(name)}`;
}

export function airportPath(code: string): string {
  return `/airports/${encodeURIComponent(code)}`;
}

export function carrierPath(code: string): string {
  return `/carriers/${encodeURIComponent(code)}`;
}

export function routePath(origin: string, dest: string): string {
  return `/routes/${encodeURIComponent(origin)}-${encodeURIComponent(dest)}`;
}
