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

/** Made at the first search, which most pages do not wait for. */
const searchTexts = new WeakMap<Entry, { spaced: string; words: string[] }>();

function searchTextOf(entry: Entry): { spaced: string; words: string[] } {
  let text = searchTexts.get(entry);
  if (!text) {
    const words = wordsOf(`${entry.value} ${entry.name} ${entry.detail} ${entry.aliases}`);
    // A word that was shortened, as "saint" is, is also found while it is being typed in full.
    const full = words.flatMap((word) => IN_FULL.get(word) ?? []);
    // O'Hare is found by "hare" too.
    const afterApostrophe = wordsOf(entry.name.match(/(?<=')\p{L}{2,}/gu)?.join(' ') ?? '');
    text = { spaced: ` ${[...words, ...full, ...afterApostrophe].join(' ')}`, words };
    searchTexts.set(entry, text);
  }
  return text;
}

/** The entries that have a word for each word typed, best first: a whole code, then the busiest. */
export function matching<Found extends Entry>(entries: Iterable<Found>, typed: string): Found[] {
  const starts = wordsOf(typed).map((word) => ` ${word}`);
  const whole = squashed(typed);
  const code = typed.trim().toUpperCase();
  if (starts.length === 0 && code !== '') return [];
  const isMeant = (entry: Found): boolean => {
    const { spaced, words } = searchTextOf(entry);
    // "La Guardia" and "LaGuardia" find each other.
    return (
      starts.every((start) => spaced.includes(start)) ||
      (whole.length > 3 &&
        words.some(
          (word, index) =>
            whole.startsWith(word.slice(0, whole.length)) && words.slice(index).join('').startsWith(whole),
        ))
    );
  };
  // An airfield with no traffic whose code is CHI should not stand before Chicago.
  const isCode = ({ value, weight }: Found): number =>
    Number(value.toUpperCase() === code && (weight > 0 || typed.trim() === code));
  return [...entries]
    .filter(isMeant)
    .sort((a, b) => isCode(b) - isCode(a) || b.weight - a.weight || (a.name < b.name ? -1 : 1));
}
