import { allRows, asObjects, type Engine } from '../../engines/engine.js';
import type { Table } from '../../schema/table.js';
import { fold, listOf } from '../../shared/text.js';
import type { Span } from '../span.js';

/** A name that was given to a report, and where to look for it. */
export interface Question {
  engine: Engine;
  /** As typed. */
  text: string;
  /** As its type has parsed it. */
  value: string;
  /** The tables that the report needs. */
  needs: string[];
  /** The shared steps that it calls. */
  steps: string[];
  /** The table and the periods of its traffic, which decides between several meanings. No period means all. */
  table?: Table;
  periods: Span[];
}

/** What the query gets in place of the name, or else the names to suggest and any advice. */
export type Answer = { value: string; notes: string[] } | { known: string[]; advice?: string };

/** Turns a name as people type it into the code or key that a query compares with. */
export interface Vocabulary {
  noun: string;
  /** A value that is most likely right as it is. It is looked up only if it gives no rows, which spares a query. */
  isPlain(value: string): boolean;
  resolve(question: Question): Promise<Answer>;
}

/** One thing that a name could mean. */
export interface Meaning {
  label: string;
  /** How well the name fits; 0 is best. */
  fit: number;
  /** Its traffic or its routes. */
  weight: number;
}

const MOST_NAMED = 5;

export async function rowsOf<Row>(engine: Engine, sql: string): Promise<Row[]> {
  return asObjects(await allRows(await engine.query(sql))) as Row[];
}

const ABBREVIATIONS = new Map(Object.entries({ saint: 'st', sainte: 'ste', fort: 'ft', mount: 'mt' }));

export function isAbbreviated(word: string): boolean {
  return [...ABBREVIATIONS.values()].includes(word);
}

/** A name's words, such that "St. Mary's" and "saint marys" have the same. */
export function wordsOf(name: string): string[] {
  const plain = /^[ -~]*$/.test(name) ? name.toLowerCase() : fold(name);
  const words = plain.replace(/['.]/g, (mark, index) =>
    mark === '.' && /^\w\w/.test(plain.slice(index + 1)) ? ' ' : '',
  );
  return (words.match(/[\p{L}\p{N}]+/gu) ?? []).map((word) => ABBREVIATIONS.get(word) ?? word);
}

/** The form in which "La Guardia" is "LaGuardia". */
export function squashed(name: string): string {
  return wordsOf(name).join('');
}

/** Best first: those with any traffic, then by fit, then the busiest. Where one has traffic, the idle are left out. */
export function ranked<Found extends Meaning>(meanings: Found[]): Found[] {
  const active = meanings.filter(({ weight }) => weight > 0);
  return (active.length > 0 ? active : meanings).toSorted(
    (a, b) => a.fit - b.fit || b.weight - a.weight || (a.label < b.label ? -1 : 1),
  );
}

export function tookNote(text: string, [taken, ...others]: Meaning[], advice: string): string {
  const took = `Took ${taken?.label} for "${text}".`;
  if (others.length === 0) return took;
  const named = others.slice(0, MOST_NAMED).map(({ label }) => label);
  const more = others.length > MOST_NAMED ? [`${others.length - MOST_NAMED} more`] : [];
  return `${took} It could also mean ${listOf([named.join('; '), ...more], 'or')}. ${advice}`;
}
