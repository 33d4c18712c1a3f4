import { ARRAY_MACROS } from './arrays.js';
import { DATE_MACROS } from './dates.js';
import type { Macro } from './macro.js';
import { NUMBER_MACROS } from './numbers.js';
import { callsIn, edited, insertion, levelsOf, type Piece, piecesOf } from './syntax.js';
import { TEXT_MACROS } from './text.js';

const MACROS: ReadonlyMap<string, Macro> = new Map(
  Object.entries({ ...DATE_MACROS, ...TEXT_MACROS, ...NUMBER_MACROS, ...ARRAY_MACROS }),
);

export interface Definition {
  name: string;
  /** What follows the name in `create macro`. */
  forms: string;
}

function stringsIn(levels: Piece[][]): string[] {
  return levels.flat().flatMap(({ kind, text }) => (kind === 'string' ? [text] : []));
}

/** A macro hides DuckDB's function of the same name, from its own body too. */
function withDuckDbsFunctions(forms: string): string {
  const hidden = levelsOf(piecesOf(forms))
    .flatMap(callsIn)
    .filter(({ name }) => MACROS.has(name.text));
  return edited(
    forms,
    hidden.map(({ name }) => insertion(name.start, 'system.main.')),
  );
}

/** The macros for the functions that a query names, and no others, as each takes time to make. */
export function macrosFor(sql: string): Definition[] {
  const own = levelsOf(piecesOf(sql));
  // DuckDB's query('…') runs a string.
  const inner = own
    .flatMap(callsIn)
    .flatMap(({ name, args }) => (name.text === 'query' ? stringsIn(args) : []));
  const levels = [...own, ...inner.flatMap((text) => levelsOf(piecesOf(text)))];
  const [calls, strings] = [levels.flatMap(callsIn), stringsIn(levels)];
  const named = new Set(calls.map(({ name }) => name.text));
  return [...named].flatMap((name) => {
    const macro = MACROS.get(name) ?? [];
    const use = { calls: calls.filter((call) => call.name.text === name), strings, named };
    const forms = typeof macro === 'function' ? macro(use) : [macro].flat();
    return forms.length > 0 ? [{ name, forms: withDuckDbsFunctions(forms.join(', ')) }] : [];
  });
}
