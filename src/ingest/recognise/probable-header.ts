import { distance } from 'fastest-levenshtein';
import { shareMatching } from '../../datasets/common.js';
import type { Field } from '../../datasets/dataset.js';
import { headerKey } from './header-key.js';
import { valuesAt } from './layout.js';

/** Words that leave a header's meaning as it is. `x` marks the left table's column after a join. */
const FILLER =
  /^(airport|arpt|apt|station|code|cd|iata|faa|flight|flt|fl|of|the|x|deg|total|number|num|no|local)$/;

/** Too loose to be taken without asking, but worth asking about. */
const OTHER_WORDS: Record<string, string[]> = {
  origin: ['from', 'source', 'departure', 'start'],
  dest: ['to', 'arrival', 'target', 'end'],
  flight_date: ['departure date', 'scheduled date', 'day', 'datetime'],
  passengers: ['pax'],
  tail_number: ['registration'],
  manufacturer: ['make', 'maker'],
};

function wordsOf(name: string): string[] {
  const words = name
    .replace(/(\p{Ll})(\p{Lu})/gu, '$1 $2')
    .toLowerCase()
    .split(/[^\p{L}\d]+/u)
    .filter(Boolean);
  const telling = words.filter((word) => !FILLER.test(word));
  return telling.length > 0 ? telling : words;
}

/** `org` is `origin` with letters left out, and `destino` is `dest` with more. */
function isSameWord(found: string, known: string): boolean {
  const isShortened = found.length > 1 && new RegExp(`^${[...found].join('.*')}`).test(known);
  return (
    found === known ||
    isShortened ||
    (known.length > 3 && found.startsWith(known) && found.length <= known.length + 3)
  );
}

function isNamedLike(header: string, name: string): boolean {
  const [found, known] = [wordsOf(header), wordsOf(name)];
  if (found.length === known.length && found.every((word, i) => isSameWord(word, known[i] ?? '')))
    return true;
  const key = headerKey(name);
  return (
    found.length === known.length &&
    distance(headerKey(header), key) <= Math.min(2, Math.floor(key.length / 3))
  );
}

function canHold({ name, type, range }: Field, values: string[]): boolean {
  const mostly = (pattern: RegExp): boolean => shareMatching(values, pattern) > 0.8;
  if (name === 'origin' || name === 'dest') return mostly(/^(?=.*[A-Z])[A-Z0-9]{3}$/);
  if (type === 'date') return mostly(/^\d{1,4}[-/. ]\w+[-/. ]\d|^(19|20)\d{6}$/);
  if (type === 'varchar' || type === 'boolean') return values.length > 0;
  const [least, most] = range ?? [-Infinity, Infinity];
  const numbers = values.map((value) => Number(value.replace(',', '.')));
  return numbers.filter((number) => number >= least && number <= most).length > values.length * 0.8;
}

/** The place of the free column that both its name and its values make likely to be the field. */
export function probableColumn(
  field: Field,
  header: string[],
  rows: string[][],
  free: number[],
): number | undefined {
  const names = [field.name, ...(field.headers ?? []), ...(OTHER_WORDS[field.name] ?? [])];
  return names
    .flatMap((name) => free.filter((index) => isNamedLike(header[index] ?? '', name)))
    .find((index) => canHold(field, valuesAt(rows, index)));
}
