import { appendFile } from 'node:fs/promises';
import { isBlank, splitterFor } from './recognise/dialect.js';
import type { Layout } from './recognise/layout.js';
import { namedColumns, unmetNeeds } from './recognise/named-columns.js';
import { LINES_A_BATCH, TextFile } from './recognise/text-file.js';

const WITHHELD = '(withheld)';
/** Every declared field is a code with a digit, a number or a date. Other text has slipped in from another column. */
const IMPERSONAL = /^([\w.,+]*\d[\w.,+]*|[-\d/.: ]*( [AP]M)?|NA|\\N|NaN|null)$/i;

/**
 * Copies a file line for line with every column emptied that the dataset does not declare. The reader then
 * cannot put a name or an address in a rejected row or a message, whatever is wrong with the row.
 */
export async function withoutPersonalData(file: TextFile, layout: Layout, path: string): Promise<TextFile> {
  const { dataset, dialect, header, width } = layout;
  const { delimiter } = dialect;
  const splitQuoted = splitterFor(dialect);
  const indexesOf = (columns: Layout['columns']): Set<number> =>
    new Set([...columns.values()].map(({ index }) => index));
  let kept = indexesOf(layout.columns);
  let line = 0;

  function masked(text: string): string {
    if (++line === header?.line) return text;
    const plain = text.split(delimiter);
    const quoted = plain.some((field) => /^ ?"/.test(field)) ? splitQuoted(text) : plain;
    const fields = typeof quoted !== 'string' && quoted.length === width ? quoted : plain;
    if (isBlank(fields)) return '';
    if (/number/i.test(text)) {
      const columns = namedColumns(dataset, fields);
      if (unmetNeeds(dataset, columns).length === 0) {
        kept = indexesOf(columns);
        return text;
      }
    }
    // In a row of another width any value may be in any place.
    if (fields.length !== width) return WITHHELD + delimiter.repeat(fields.length - 1);
    const shown = fields.map((field, index) => {
      if (!kept.has(index)) return '';
      return IMPERSONAL.test(field.trim()) ? field : WITHHELD;
    });
    if (isBlank(shown)) return WITHHELD + delimiter.repeat(width - 1);
    return shown
      .map((field) => (field.includes(delimiter) ? `"${field.replaceAll('"', '""')}"` : field))
      .join(dialect.spaced ? `${delimiter} ` : delimiter);
  }

  await file.withCursor(async (cursor) => {
    while (cursor.hasLine()) {
      const batch = cursor.peek(LINES_A_BATCH);
      cursor.skip(batch.length);
      await appendFile(path, batch.map((text) => `${masked(text)}\n`).join(''));
    }
  });
  return TextFile.open(path);
}
