import { distance } from 'fastest-levenshtein';
import { literal } from './sql.js';

/** Letters that carry no separable accent but that people type without their stroke or ligature. */
const PLAIN_LETTERS = {
  ø: 'o',
  ł: 'l',
  đ: 'd',
  ð: 'd',
  ı: 'i',
  ß: 'ss',
  æ: 'ae',
  œ: 'oe',
  þ: 'th',
  '\u00a0': ' ',
  '’': "'",
};

/** The form in which names are compared: lower case, no accents. */
export function fold(name: string): string {
  const bare = name.normalize('NFD').replace(/\p{M}/gu, '').normalize('NFC').toLowerCase();
  return Object.entries(PLAIN_LETTERS).reduce((text, [from, to]) => text.replaceAll(from, to), bare);
}

/** `fold` as a DuckDB expression. Athena cannot strip accents, so tables store the folded name. */
export function foldSql(expression: string): string {
  return Object.entries(PLAIN_LETTERS).reduce(
    (sql, [from, to]) => `replace(${sql}, ${literal(from)}, ${literal(to)})`,
    `lower(strip_accents(${expression}))`,
  );
}

/** " Did you mean A, B or C?" for the known names nearest to a wrong one, or nothing if none is near. */
export function didYouMean(wrong: string, known: readonly string[]): string {
  const wanted = fold(wrong);
  const nearest = [...new Set(known)]
    .map((name) => {
      const folded = fold(name);
      const edits = Math.min(distance(wanted, folded), distance(wanted, folded.split(',')[0] ?? ''));
      return { name, edits: wanted.length > 2 && folded.includes(wanted) ? Math.min(edits, 1.5) : edits };
    })
    .filter(({ edits }) => edits <= Math.max(2, wanted.length / 3))
    .sort((a, b) => a.edits - b.edits)
    .slice(0, 3);
  if (nearest.length === 0) return '';
  return ` Did you mean ${listOf(
    nearest.map(({ name }) => `"${name}"`),
    'or',
  )}?`;
}

export function listOf(items: readonly string[], word: 'and' | 'or' = 'and'): string {
  return items.length < 2 ? items.join('') : `${items.slice(0, -1).join(', ')} ${word} ${items.at(-1)}`;
}

/** Thousands commas without `Intl`, whose first use costs more than a small report. */
export function withCommas(number: number | string): string {
  return String(number).replace(/^-?\d+/, (whole) => whole.replace(/\B(?=(\d{3})+$)/g, ','));
}

export function counted(count: number, noun: string, plural = `${noun}s`): string {
  return `${withCommas(count)} ${count === 1 ? noun : plural}`;
}

export function byteSize(bytes: number): string {
  const power = Math.min(4, Math.floor(Math.log10(Math.max(bytes, 1)) / 3));
  return `${Number((bytes / 1000 ** power).toFixed(1))} ${['B', 'kB', 'MB', 'GB', 'TB'][power]}`;
}

/** Shows control characters as escapes, so that text from a file cannot drive the terminal. */
export function printable(text: string): string {
  return text.replace(/[\p{Cc}\u202a-\u202e\u2066-\u2069]/gu, (character) => {
    const named = { '\n': '\\n', '\r': '\\r', '\t': '\\t' }[character];
    return named ?? `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  });
}

/** JSON for an HTTP header or S3's metadata, which hold only ASCII. */
export function asciiJson(value: unknown): string {
  return JSON.stringify(value).replace(
    /[^ -~]/g,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}
