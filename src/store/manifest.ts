import type { ReadOptions } from '../datasets/read-options.js';
import { type Period, parsePartition } from '../schema/period.js';
import type { Table } from '../schema/table.js';
import { fingerprint } from '../shared/fingerprint.js';

/**
 * Raised whenever an older release could misread a lake. Version 2 only adds optional fields,
 * so a lake of version 1 is read as it is, and becomes version 2 when it next changes.
 */
export const FORMAT_VERSION = 2;

/** One source's rows of one partition, under `converted/`. They are kept so that superseded rows can come back. */
export interface Piece {
  table: string;
  partition: string;
  keys: string[];
  rows: number;
  /** Some airport codes are BTS ids, to be resolved through Master Coordinate. */
  hasAirportIds?: boolean;
  /** The version of the airports' time zones that its UTC times were worked out with, if it has any. */
  zones?: string;
  /** See `shapeOf`. Format 1 did not record it. */
  shape?: string;
}

/** One table's worth of content, read and stored as Parquet. */
export interface Conversion {
  /** The start of the SHA-256 of the unpacked bytes. */
  id: string;
  bytes: number;
  dataset: string;
  /** The dataset's revision when it was read; 1 if absent. */
  revision?: number;
  options: ReadOptions;
  /** The dataset's fields that the file has. */
  fields: string[];
  rowsRead: number;
  rejected: number;
  duplicates: number;
  corrections: Record<string, number>;
  notes: string[];
  pieces: Piece[];
  rejectsKey?: string;
}

/** What became of one file. Nothing in it is part of the lake until it is committed. */
export interface Receipt {
  /** Each table in the file. `conversion` is absent where the lake already had that content. */
  members: { name: string; id: string; conversion?: Conversion }[];
  refusals: { name: string; cause: string }[];
  passedOver: string[];
  /** Why the whole file is passed over, though nothing is wrong with it. */
  ignored?: string;
}

export interface Source extends Conversion {
  name: string;
  /** Order of arrival: a higher one supersedes a lower. */
  sequence: number;
  loadedAt: string;
  /** The dataset's revision at which it could not be read again, and why. */
  keptAsItWas?: { revision: number; cause: string };
}

/** A file the lake has been given. An archive may hold several sources, and two files the same one. */
export interface InputFile {
  /** Changes whenever the file does, so that an unchanged file is not opened again. */
  stamp: string;
  name: string;
  /** Where a local file was when it was loaded. */
  path?: string;
  /** Its size in S3. */
  bytes?: number;
  rawKey?: string;
  sourceIds: string[];
  /** Other content of the file at `rawKey`, such as the removed members of an archive. */
  alsoInCopy?: string[];
  /** Stands for the datasets that the release which read it knew. */
  readBy?: string;
  refusals: { name: string; cause: string }[];
  /** Archive members that are not data. */
  passedOver: string[];
  ignored?: string;
}

/** Why it cannot be known which of a source's rows the lake already had. */
export interface Doubt {
  sourceId: string;
  cause: string;
}

export interface Partition {
  /** Fingerprint of all that it was built from. */
  inputs: string;
  keys: string[];
  rows: number;
  /** Rows that are not superseded, by source id. Empty in derived tables. */
  rowsBySource: Record<string, number>;
  shape?: string;
  doubts?: Doubt[];
}

export type Tables = Record<string, Record<string, Partition>>;

export interface Manifest {
  format: number;
  revision: number;
  sources: Source[];
  files: InputFile[];
  tables: Tables;
  /** When each curated file went out of use, for as long as a running query may still need it. */
  retired: Record<string, string>;
}

export type Contents = Pick<Manifest, 'sources' | 'files'>;

/** Stands for a table's columns, to tell without opening a file whether it has today's. */
export function shapeOf({ columns }: Table): string {
  return fingerprint(columns.map(({ name, type }) => [name, type])).slice(0, 8);
}

export function emptyManifest(): Manifest {
  return { format: FORMAT_VERSION, revision: 0, sources: [], files: [], tables: {}, retired: {} };
}

/** Oldest first. */
export function inOrder(sources: Source[]): Source[] {
  return sources.toSorted((a, b) => a.sequence - b.sequence);
}

export function doubtsIn(tables: Tables): Doubt[] {
  return Object.keys(tables).flatMap((table) =>
    partitionsOf(tables, table).flatMap(({ doubts = [] }) => doubts),
  );
}

function partitionsOf(tables: Tables, table: string): Partition[] {
  return Object.values(tables[table] ?? {});
}

export function keysOf(tables: Tables, table: string): string[] {
  return partitionsOf(tables, table).flatMap(({ keys }) => keys);
}

export function allKeys(tables: Tables): string[] {
  return Object.keys(tables).flatMap((table) => keysOf(tables, table));
}

export function rowCount(tables: Tables, table: string): number {
  return partitionsOf(tables, table).reduce((sum, { rows }) => sum + rows, 0);
}

export function periodsIn(tables: Tables, table: string): Period[] {
  return Object.keys(tables[table] ?? {})
    .sort()
    .map(parsePartition);
}

/** Changes exactly when a table's content may have. */
export function versionOf(tables: Tables, table: string): string[] {
  return partitionsOf(tables, table).map(({ inputs }) => inputs);
}
