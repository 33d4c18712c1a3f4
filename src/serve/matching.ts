import { regionsCalled } from '../reports/names/regions.js';
import { squashed, wordsOf } from '../reports/names/vocabulary.js';

/** Something that is found by typing the start of its code or of its words. */
export interface Entry {
  /** Its code, or its name if it has none. */
  value: string;
  name: string;
  detail: string;
  /** The busier comes first. */
  weight: number;
  /** Its other names. */
  aliases: string;
}

export function entryOf(
  value: string,
  name: string,
  detail: string,
  weight: number,
  aliases: (string | null | undefined)[] = [],
): Entry {
  return { value, name, detail, weight, aliases: aliases.filter(Boolean).join(' ') };
}

const IN_FULL = new Map(Object.entries({ st: 'saint', ft: 'fort', mt: 'mount' }));

/** Each word of `own` and `all` has a space before it. `all` takes in the aliases, which a few letters would hit by chance. */
interface SearchText {
  words: string[];
  own: string;
  all: string;
}

/** Made at the first search, which most pages do not wait for. */
const searchTexts = new WeakMap<Entry, SearchText>();

function searchTextOf(entry: Entry): SearchText {
  let text = searchTexts.get(entry);
  if (!text) {
    const words = wordsOf(`${entry.value} ${entry.name} ${entry.detail}`);
    // A word that was shortened, as "saint" is, is also found while it is being typed in full.
    const full = words.flatMap((word) => IN_FULL.get(word) ?? []);
    // O'Hare is found by "hare" too.
    const afterApostrophe = wordsOf(entry.name.match(/(?<=')\p{L}{2,}/gu)?.join(' ') ?? '');
    const own = ['', ...words, ...full, ...afterApostrophe].join(' ');
    text = { words, own, all: [own, ...wordsOf(entry.aliases)].join(' ') };
    searchTexts.set(entry, text);
  }
  return text;
}

function withWords<Found extends Entry>(entries: Found[], typed: string): Found[] {
  const starts = wordsOf(typed).map((word) => ` ${word}`);
  const whole = squashed(typed);
  if (whole === '') return typed.trim() === '' ? entries : [];
  const isLong = whole.length > 3;
  return entries.filter((entry) => {
    const { words, own, all } = searchTextOf(entry);
    // "La Guardia" and "LaGuardia" find each other.
    const runsTogether = (word: string, index: number): boolean =>
      whole.startsWith(word.slice(0, whole.length)) && words.slice(index).join('').startsWith(whole);
    return (
      starts.every((start) => (isLong ? all : own).includes(start)) || (isLong && words.some(runsTogether))
    );
  });
}

/** The entries that have a word for each word typed, best first: a whole code, then the busiest. */
export function matching<Found extends Entry>(entries: Iterable<Found>, typed: string): Found[] {
  const all = [...entries];
  let found = withWords(all, typed);
  const [town = '', region] = typed.split(',');
  if (found.length === 0 && region !== undefined) {
    // The files have "Portland, ME" and "London, United Kingdom", and people may type "Maine" and "UK".
    const wanted = regionsCalled(region.trim());
    const isThere = ({ detail }: Found): boolean =>
      regionsCalled(detail.split(', ').at(-1) ?? '').some((code) => wanted.includes(code));
    found = withWords(all, town).filter((entry) => wanted.length === 0 || isThere(entry));
  }
  const code = typed.trim().toUpperCase();
  // An airfield with no traffic, whose code is the start of a word, should not stand before a city.
  const isCode = ({ value, weight }: Found): number =>
    Number(value.toUpperCase() === code && (weight > 0 || typed.trim() === code));
  return found.sort((a, b) => isCode(b) - isCode(a) || b.weight - a.weight || (a.name < b.name ? -1 : 1));
}
