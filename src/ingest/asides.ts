import { stat } from 'node:fs/promises';
import { DATASETS } from '../datasets/index.js';
import { folderValuesIn, isPartName } from '../datasets/parts.js';
import type { Refusal } from '../shared/errors.js';
import { MARKER } from './input-files.js';
import { DELIMITERS } from './recognise/dialect.js';
import { NotData, Unrecognised } from './recognise/recognise.js';
import { TextFile } from './recognise/text-file.js';

export const MARKER_REASON = 'it is a marker that Spark or Hadoop left, not data';
export const NO_ROWS_REASON = 'it is a part with no rows';

const DOCUMENT =
  /(^|[/:])(__MACOSX\/.*|\.[^/]*|(read_?me|licen[cs]e|documentation|terms)[^/]*|.*\.(html?|pdf|md|docx?))$/i;
const LONGEST_HEADER_BYTES = 20_000;

export function isMarker(name: string): boolean {
  return name.split(/[/:]/).some((step) => MARKER.test(step));
}

/** Whether a member that was refused is one that an archive may hold beside its data. */
export function isCompanion(innerName: string, refusal: Refusal): boolean {
  if (refusal instanceof NotData || DOCUMENT.test(innerName)) return true;
  const baseName = innerName.split(/[/:]/).at(-1) ?? '';
  return refusal instanceof Unrecognised && DATASETS.some(({ companions }) => companions?.test(baseName));
}

/** A writer of parts leaves one that got no rows empty, or with the header alone. Another such file is a failed download. */
export async function isEmptyPart(path: string, name: string): Promise<boolean> {
  const isPart = isPartName(name) || Object.keys(folderValuesIn(name)).length > 0;
  if (!isPart || (await stat(path)).size > LONGEST_HEADER_BYTES) return false;
  const lines = (await (await TextFile.open(path)).head(LONGEST_HEADER_BYTES)).filter((line) => line.trim());
  const [only] = lines;
  if (only === undefined) return true;
  const fields = only.split(new RegExp(`[${DELIMITERS.join('')}]`));
  return (
    lines.length === 1 && fields.length > 1 && !fields.some((field) => /^"?[-\d.]+"?$/.test(field.trim()))
  );
}
