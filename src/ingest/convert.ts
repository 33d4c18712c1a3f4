import { randomBytes } from 'node:crypto';
import { stat } from 'node:fs/promises';
import { DATASETS, WITH_PERSONAL_DATA } from '../datasets/index.js';
import { asksForAnotherReading, type ReadOptions, withoutUnset } from '../datasets/read-options.js';
import { Workbench } from '../engines/workbench.js';
import { Refusal } from '../shared/errors.js';
import type { Observer } from '../shared/observer.js';
import { withScratch } from '../shared/scratch.js';
import type { Conversion, Piece, Receipt } from '../store/manifest.js';
import { shapeOf } from '../store/manifest.js';
import { checkParquet } from '../store/parquet-check.js';
import type { Storage } from '../store/storage.js';
import { hasIdsForCodes } from './airport-ids.js';
import { headingOf, type OutputNamer, whyOwnOutput } from './own-outputs.js';
import { withoutPersonalData } from './personal-data.js';
import { type ReadJob, readCarefully } from './read/careful-read.js';
import { readQuickly } from './read/quick-read.js';
import type { Reading } from './read/reading.js';
import { survey } from './read/survey.js';
import { NotData, recognise, Unrecognised } from './recognise/recognise.js';
import { TextFile } from './recognise/text-file.js';
import { type Member, Unpacker } from './unpack/unpack.js';

export interface Converter {
  storage: Storage;
  scratch: string;
  observer: Observer;
  options: ReadOptions;
  /** The user named this very file, so other options ask for loaded content to be read again. */
  isNamed: boolean;
  /** Content that has been converted. */
  known: Pick<Conversion, 'id' | 'bytes' | 'options'>[];
  outputNamed: OutputNamer;
}

const DOCUMENT =
  /(^|[/:])(__MACOSX\/.*|\.[^/]*|(read_?me|licen[cs]e|documentation|terms)[^/]*|.*\.(html?|pdf|md|docx?))$/i;

function isCompanion(innerName: string): boolean {
  const baseName = innerName.split(/[/:]/).at(-1) ?? '';
  return DOCUMENT.test(innerName) || DATASETS.some(({ companions }) => companions?.test(baseName));
}

/** Converts every table in a file to Parquet under `converted/`. Files can be converted side by side. */
export async function convertFile(path: string, name: string, converter: Converter): Promise<Receipt> {
  const receipt: Receipt = { members: [], refusals: [], passedOver: [] };
  const known = [...converter.known];
  const onUnpack = (fraction: number): void => converter.observer.progress(`Unpacking ${name}`, fraction);
  let whyAside: string | undefined;
  const aside = ({ innerName }: Member, reason: string): void => {
    whyAside = reason;
    if (innerName) receipt.passedOver.push(innerName);
  };
  try {
    await withScratch(converter.scratch, async (scratch) => {
      for await (const member of Unpacker.members(path, scratch, onUnpack)) {
        const memberName = member.innerName ? `${name}:${member.innerName}` : name;
        const heading = await headingOf(member);
        const isForced = converter.isNamed && converter.options.dataset !== undefined;
        const ownOutput = isForced
          ? undefined
          : whyOwnOutput(heading, converter.isNamed, converter.outputNamed);
        if (ownOutput) {
          aside(member, ownOutput);
          continue;
        }
        try {
          const converted = await convertMember(member, memberName, { ...converter, scratch, known });
          receipt.members.push({ name: memberName, ...converted });
          if (converted.conversion) known.push(converted.conversion);
        } catch (error) {
          if (!(error instanceof Refusal)) throw error;
          const isAside =
            member.innerName !== '' && (error instanceof NotData || isCompanion(member.innerName));
          if (isAside) receipt.passedOver.push(member.innerName);
          else if (heading.hasOwnForm && !converter.isNamed && error instanceof Unrecognised)
            aside(member, 'it looks like the result of a query');
          else receipt.refusals.push({ name: memberName, cause: error.message });
        }
      }
    });
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    // A damaged archive may have lost members unseen, so those before the damage are not loaded either.
    return { members: [], refusals: [{ name, cause: error.message }], passedOver: [] };
  }
  if (receipt.members.length + receipt.refusals.length === 0) {
    if (whyAside) return { ...receipt, passedOver: [], ignored: whyAside };
    const holds =
      receipt.passedOver.length > 0 ? `only ${receipt.passedOver.slice(0, 5).join(', ')}` : 'nothing';
    receipt.refusals.push({
      name,
      cause: `the archive has no data file; it holds ${holds}. Download it again.`,
    });
  }
  return receipt;
}

async function convertMember(
  { path }: Member,
  name: string,
  { storage, scratch, observer, options: given, isNamed, known }: Converter,
): Promise<{ id: string; conversion?: Conversion }> {
  const { size: bytes } = await stat(path);
  const onProgress = (fraction?: number): void => observer.progress(`Converting ${name}`, fraction);
  const surveyed = survey(path, (done) => onProgress(done / bytes));
  try {
    // Content of a new size is new, so its hash is not waited for.
    const knownId = known.some((content) => content.bytes === bytes) ? (await surveyed).id : undefined;
    const earlier = known.findLast(({ id }) => id === knownId);
    if (earlier && !(isNamed && asksForAnotherReading(earlier.options, given))) return { id: earlier.id };
    const options = { ...earlier?.options, ...withoutUnset(given) };
    const whole = await TextFile.open(path, options.encoding);
    const layout = await recognise(whole, options.dataset);
    return await withScratch(scratch, (folder) =>
      Workbench.use(folder, async (bench) => {
        const file = WITH_PERSONAL_DATA.includes(layout.dataset)
          ? await withoutPersonalData(whole, layout, bench.newPath())
          : whole;
        const job: ReadJob = { bench, file, layout, name, options, onProgress };
        const reading = (await readQuickly(job, surveyed)) ?? (await readCarefully(job));
        const { id } = await surveyed;
        const { dataset } = layout;
        const corrections = (dataset.corrections ?? []).map(
          ({ name }, i) => [name, reading.corrected[i] ?? 0] as const,
        );
        const conversion: Conversion = {
          id,
          bytes,
          dataset: dataset.name,
          revision: dataset.revision ?? 1,
          options,
          fields: [...layout.columns.keys()],
          rowsRead: reading.rowsRead,
          rejected: reading.rejected,
          duplicates: reading.duplicates,
          corrections: Object.fromEntries(corrections.filter(([, rows]) => rows > 0)),
          notes: reading.notes,
          ...(await store(job, reading, `${id}-${randomBytes(3).toString('hex')}`, storage)),
        };
        return { id, conversion };
      }),
    );
  } finally {
    await surveyed.catch(() => undefined);
  }
}

async function store(
  { bench, layout: { dataset }, name }: ReadJob,
  reading: Reading,
  folder: string,
  storage: Storage,
): Promise<Pick<Conversion, 'pieces' | 'rejectsKey'>> {
  const pieces: Piece[] = [];
  await bench.sideBySide(
    [...reading.pieces.entries()],
    async (lane, [place, { table, partition, paths }]) => {
      const piece: Piece = { table: table.name, partition, keys: [], rows: 0, shape: shapeOf(table) };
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
