import type { Field } from '../../datasets/dataset.js';
import type { Layout } from '../recognise/layout.js';
import { missingSpellings, typeAsRead } from './cleaning-sql.js';
import { labelOf, suppliedValue } from './in-file.js';
import { Mender } from './mender.js';
import type { NotationEvidence } from './notation.js';

export const NOT_ASCII = /[\u0080-\uffff]/;
export const CONTROL_CHARACTER = /[^\t -\uffff]/;

/** Where the rows under one header have a field. */
export interface Slot {
  field: Field;
  label: string;
  index: number;
  supplied: string | undefined;
  type: ReturnType<typeof typeAsRead>;
  missing: Set<string>;
}

export function slotOf(layout: Layout, field: Field): Slot {
  return {
    field,
    label: labelOf(layout, field.name),
    index: layout.columns.get(field.name)?.index ?? -1,
    supplied: suppliedValue(layout, field.name),
    type: typeAsRead(field),
    missing: new Set(missingSpellings(field)),
  };
}

export type Witness = Pick<NotationEvidence, 'seeDate' | 'seeNumber'>;

/** Gives a cell the text that is parsed: mended and, unless the field is text, trimmed and empty if missing. */
export class CellReader {
  readonly mender = new Mender();

  constructor(private readonly witness: Witness) {}

  /** `month` is the row's own, if the file has one. `isAscii` spares a row that is known to be so some work. */
  read(slot: Slot, cell: string, month: string | undefined, isAscii = false): string {
    const { field, label, type, missing } = slot;
    const { mender, witness } = this;
    let value = mender.unwrapped(cell);
    // No-break spaces; and in codes and numbers, full-width characters and the typographic minus.
    if (!isAscii && NOT_ASCII.test(value)) {
      const isProse = type === 'varchar' && !field.upperCase;
      value = isProse
        ? mender.decoded(value).replaceAll('\u00a0', ' ')
        : value.normalize('NFKC').replaceAll('−', '-');
    }
    if (type === 'varchar') return mender.text(field, label, value);
    value = value.trim();
    if (missing.has(value)) return '';
    if (type === 'date' || type === 'timestamp') {
      if (type === 'date') value = mender.date(value);
      witness.seeDate(value, month, mender.line);
      return value;
    }
    if (field.isMoney) value = value.replace(/^\$\s*(?=[\d.])|(?<=\d)\s*\$$/, '');
    witness.seeNumber(value, mender.line);
    return field.time ? mender.time(field, value) : value;
  }
}
