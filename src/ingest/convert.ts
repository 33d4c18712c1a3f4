import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import { isPartName } from '../datasets/parts.js';
import { merged } from '../datasets/read-options.js';
import { Refusal } from '../shared/errors.js';
import { withScratch } from '../shared/scratch.js';
import type { Receipt } from '../store/manifest.js';
import { isCompanion, isEmptyPart, isMarker, MARKER_REASON, NO_ROWS_REASON } from './asides.js';
import { convertMember, type MemberConverter, WouldReplace } from './convert-member.js';
import { loadCommand } from './load-command.js';
import { headingOf, isSavedSelection, type OutputNamer, whyOwnOutput, whyPartOfLake } from './own-outputs.js';
import { NeedsOptions, Unrecognised } from './recognise/recognise.js';
import { whyLogged } from './table-logs.js';
import { type PlainMember, Unpacker } from './unpack/unpack.js';

export interface Converter extends MemberConverter {
  /** Left out for a file from raw/. That was loaded once, and so is not passed over as airlake's own. */
  outputNamed?: OutputNamer;
}

/** What became of one member: a table, or the reason to pass it over. */
type Fate = Omit<Receipt['members'][number], 'name'> | { aside: string };

const QUERY_RESULT = 'it looks like the result of a query';
const LOADS_IF_NAMED = `${QUERY_RESULT}; name the file itself to load it`;

/** Converts every table in a file to Parquet under `converted/`. Files can be converted side by side. */
export async function convertFile(path: string, name: string, converter: Converter): Promise<Receipt> {
  const receipt: Receipt = { members: [], refusals: [], passedOver: [] };
  if (isMarker(name)) return { ...receipt, ignored: MARKER_REASON };
  const known = [...converter.known];
  const onUnpack = (fraction: number): void => converter.observer.progress(`Unpacking ${name}`, fraction);
  const causeOf = (refusal: Refusal): string =>
    refusal instanceof NeedsOptions
      ? `${refusal.message} ${loadCommand(path, name, merged(converter.options, refusal.remedy))}`
      : refusal.message;
  let whyAside: string | undefined;
  try {
    await withScratch(converter.scratch, async (scratch) => {
      for await (const member of Unpacker.members(path, scratch, onUnpack)) {
        const { innerName } = member;
        const memberName = innerName ? `${name}:${innerName}` : name;
        const logged = whyLogged(innerName.split(/[/:]/));
        if (logged) throw new Refusal(logged);
        if (member.isLink || isMarker(innerName)) {
          receipt.passedOver.push(innerName);
          continue;
        }
        try {
          const fate = await fateOf(member, memberName, { ...converter, scratch, known });
          if ('aside' in fate) {
            whyAside = fate.aside;
            if (innerName) receipt.passedOver.push(innerName);
          } else {
            receipt.members.push({ name: memberName, ...fate });
            if (fate.conversion) known.push({ ...fate.conversion, name: memberName });
          }
        } catch (error) {
          if (!(error instanceof Refusal)) throw error;
          if (innerName !== '' && isCompanion(innerName, error)) receipt.passedOver.push(innerName);
          else receipt.refusals.push({ name: memberName, cause: causeOf(error) });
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

async function fateOf(member: PlainMember, name: string, converter: Converter): Promise<Fate> {
  const { isNamed, options, outputNamed, scratch, observer } = converter;
  const heading = await headingOf(member);
  const isForced = isNamed && options.dataset !== undefined;
  const ownOutput =
    isForced || !outputNamed
      ? undefined
      : (whyOwnOutput(heading, isNamed, outputNamed) ?? whyPartOfLake(heading, name, outputNamed));
  if (ownOutput) return { aside: ownOutput };

  let { path } = member;
  let { hasOwnForm } = heading;
  const isUnasked = !isNamed && outputNamed !== undefined;
  try {
    if (heading.isParquet) {
      path = join(scratch, 'parquet-as-csv');
      observer.progress(`Unpacking ${name}`);
      const { parquetAsCsv } = await import('./unpack/parquet.js');
      const { rows, isPackedAsOurs } = await parquetAsCsv(member.path, path, scratch, member.allowance);
      if (rows === 0) return { aside: NO_ROWS_REASON };
      hasOwnForm = isPackedAsOurs && !/[A-Z]/.test(heading.names.join());
      if (hasOwnForm && isUnasked && isSavedSelection(heading, name)) return { aside: LOADS_IF_NAMED };
    }
    const mayReplace = !(hasOwnForm && isUnasked) || isPartName(name);
    return await convertMember(path, name, converter, mayReplace);
  } catch (error) {
    if (error instanceof WouldReplace) return { aside: LOADS_IF_NAMED };
    if (!(error instanceof Refusal)) throw error;
    if (!heading.isParquet && (await isEmptyPart(path, name))) return { aside: NO_ROWS_REASON };
    if (hasOwnForm && !isNamed && error instanceof Unrecognised) return { aside: QUERY_RESULT };
    throw error;
  } finally {
    if (path !== member.path) await rm(path, { force: true });
  }
}
