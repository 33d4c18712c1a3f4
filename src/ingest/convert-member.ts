import { randomBytes } from 'node:crypto';
import { stat } from 'node:fs/promises';
import { WITH_PERSONAL_DATA } from '../datasets/index.js';
import { folderValuesIn } from '../datasets/parts.js';
import { asksForAnotherReading, type ReadOptions, withoutUnset } from '../datasets/read-options.js';
import { Workbench } from '../engines/workbench.js';
import type { Observer } from '../shared/observer.js';
import { withScratch } from '../shared/scratch.js';
import { type Conversion, type Piece, shapeOf, type Tables } from '../store/manifest.js';
import { checkParquet } from '../store/parquet-check.js';
import type { Storage } from '../store/storage.js';
import { hasIdsForCodes } from './airport-ids.js';
import { contentIdOf } from './content-id.js';
import { withoutPersonalData } from './personal-data.js';
import { readFile } from './read/read-file.js';
import type { Reading, ReadJob } from './read/reading.js';
import { timingFor } from './read/timing.js';
import { type Recognition, recognise } from './recognise/recognise.js';
import { withZone } from './recognise/stated-zone.js';
import { TextFile } from './recognise/text-file.js';
import {
  inWords,
  type KnownSource,
  newSourceId,
  optionsAfter,
  sourcesOfContent,
  valuesOf,
} from './source-id.js';

export interface MemberConverter {
  storage: Storage;
  scratch: string;
  observer: Observer;
  options: ReadOptions;
  /** The user named this very file, so other options ask for loaded content to be read again. */
  isNamed: boolean;
  /** Content that has been converted. */
  known: KnownSource[];
  /** The lake's tables, whose time zones give flights their UTC times. Without them the commit does that. */
  tables?: Tables;
  /** Known sources that are to be read again all the same, under their own ids and options. */
  mustReread?: (id: string) => boolean;
}

type Converted = { id: string; conversion?: Conversion };

/** The file is a look-up, and another has that table. */
export class WouldReplace extends Error {}

/** Converts one text table, unless the lake has it already. */
export async function convertMember(
  path: string,
  name: string,
  converter: MemberConverter,
  mayReplace: boolean,
): Promise<Converted> {
  const { observer, options: given, isNamed, known, mustReread } = converter;
  const { size: bytes } = await stat(path);
  const onProgress = (fraction?: number): void => observer.progress(`Converting ${name}`, fraction);
  onProgress();
  const hashed = contentIdOf(path);
  const stands = ({ id, options }: KnownSource, asked: ReadOptions): boolean =>
    !mustReread?.(id) && !(isNamed && asksForAnotherReading(options, asked));
  try {
    // Content of a new size is new, so its hash is not waited for.
    const isOfKnownSize = known.some((content) => content.bytes === bytes);
    const sameBytes = isOfKnownSize ? sourcesOfContent(known, bytes, await hashed) : [];
    const namesake = sameBytes.findLast((source) => source.name === name);
    const likely = namesake ?? sameBytes.at(-1);
    const folders = folderValuesIn(name);
    const mayBeOtherRows = Object.keys({ ...folders, ...given.folders, ...given.values }).length > 0;
    if (likely && !mayBeOtherRows && stands(likely, given)) return { id: likely.id };

    const asked = optionsAfter(likely, name, given, folders);
    const file = await TextFile.open(path, asked.encoding);
    const layout = await recognise(file, asked.dataset, asked);
    const replaces = !layout.dataset.addsUp && known.some(({ dataset }) => dataset === layout.dataset.name);
    if (replaces && !mayReplace && !likely) throw new WouldReplace();
    const options = withoutUnset({ ...asked, ...unlessEmpty(layout.used) });

    // The same bytes with other values are other rows, unless the values correct or complete an earlier reading.
    const values = inWords(layout.values);
    const withValues = (wanted: string): KnownSource | undefined =>
      sameBytes.find((source) => valuesOf(source, layout) === wanted);
    const twin = withValues(values);
    if (twin && stands(twin, { ...options, values: undefined, folders: undefined })) return { id: twin.id };
    const corrected = twin ? undefined : ((isNamed ? namesake : undefined) ?? withValues(''));
    const before = corrected && valuesOf(corrected, layout);
    if (before)
      layout.notes.push(
        `it was read again with ${values} in place of ${before}; to have both, load a copy under another name`,
      );

    const idOf = (contentId: string): string =>
      (twin ?? corrected)?.id ?? newSourceId(contentId, values, sameBytes);
    const zoned = await withZone(layout, file, options.timeZone);
    const conversion = await read(
      { file, layout: zoned, name, options, onProgress },
      hashed,
      idOf,
      converter,
    );
    return { id: conversion.id, conversion: { ...conversion, bytes } };
  } finally {
    await hashed.catch(() => undefined);
  }
}

function unlessEmpty(hints: Recognition['used']): ReadOptions {
  return Object.fromEntries(
    Object.entries(hints).map(([name, pairs]) => [name, Object.keys(pairs).length > 0 ? pairs : undefined]),
  );
}

function read(
  wanted: Omit<ReadJob, 'bench'> & { layout: Recognition },
  hashed: Promise<string>,
  idOf: (contentId: string) => string,
  { storage, scratch, tables }: MemberConverter,
): Promise<Omit<Conversion, 'bytes'>> {
  const { layout, options } = wanted;
  const { dataset } = layout;
  return withScratch(scratch, (folder) =>
    Workbench.use(folder, async (bench) => {
      const file = WITH_PERSONAL_DATA.includes(dataset)
        ? await withoutPersonalData(wanted.file, layout, bench.newPath())
        : wanted.file;
      const timing = await timingFor({ ...wanted, bench, file }, storage, tables);
      const job: ReadJob = { ...wanted, bench, file, ...timing };
      const reading = await readFile(job);
      const id = idOf(await hashed);
      return {
        id,
        dataset: dataset.name,
        revision: dataset.revision ?? 1,
        options,
        fields: reading.fields,
        rowsRead: reading.rowsRead,
        rejected: reading.rejected,
        duplicates: reading.duplicates,
        corrections: reading.corrections,
        notes: [...layout.notes, ...reading.notes],
        ...(await store(job, reading, `${id}-${randomBytes(3).toString('hex')}`, storage)),
      };
    }),
  );
}

async function store(
  { bench, layout: { dataset }, name, zones }: ReadJob,
  reading: Reading,
  folder: string,
  storage: Storage,
): Promise<Pick<Conversion, 'pieces' | 'rejectsKey'>> {
  const pieces: Piece[] = [];
  await bench.sideBySide(
    [...reading.pieces.entries()],
    async (lane, [place, { table, partition, paths }]) => {
      const piece: Piece = { table: table.name, partition, keys: [], rows: 0, shape: shapeOf(table), zones };
      if (dataset.airportCodes && table.name === dataset.table) {
        if (await hasIdsForCodes(lane, dataset, paths)) piece.hasAirportIds = true;
      }
      for (const [index, path] of paths.entries()) {
        const key = ['converted', folder, table.name, partition, `part-${index}.parquet`]
          .filter(Boolean)
          .join('/');
        piece.rows += await checkParquet(path, table);
        piece.keys.push(key);
        await storage.moveIn(path, key);
      }
      pieces[place] = piece;
    },
  );
  const written = pieces
    .filter(({ table }) => table === dataset.table)
    .reduce((sum, { rows }) => sum + rows, 0);
  const expected = reading.rowsRead - reading.rejected - reading.duplicates;
  if (written !== expected)
    throw new Error(`${name}: its Parquet files hold ${written} rows, not ${expected}.`);
  if (reading.rejectsPath === undefined) return { pieces };
  const rejectsKey = `rejected/${folder}.jsonl`;
  await storage.moveIn(reading.rejectsPath, rejectsKey);
  return { pieces, rejectsKey };
}
