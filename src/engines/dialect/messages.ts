import { listOf } from '../../shared/text.js';
import { FAILURE_MARK } from './macro.js';
import { macrosFor } from './query-macros.js';
import { callsIn, levelsOf, piecesOf } from './syntax.js';

const FAILURE = new RegExp(
  `^Conversion Error: Could not convert string ['"]${FAILURE_MARK}(.*?)['"] to INT32`,
  's',
);
const WRONG_TYPES = /^Binder Error: .*(?:argument types|function call) ['"]([^(]+)\(/;
const EXCERPT = /\n+LINE (\d+): (.*)\n( *)\^\s*$/;
/** Characters shown on each side of the place. */
const MARGIN = 60;

function commonLength(a: string[], b: string[]): number {
  const differs = a.findIndex((character, index) => character !== b[index]);
  return differs < 0 ? a.length : differs;
}

/** As DuckDB shows a place in a query. */
function excerptAt(sql: string, at: number): string {
  const lines = sql.slice(0, at).split('\n');
  const [before, after] = [lines.at(-1) ?? '', /^.*/.exec(sql.slice(at))?.[0] ?? ''];
  const left = `LINE ${lines.length}: ${before.length > MARGIN ? `...${before.slice(-MARGIN)}` : before}`;
  const right = after.length > MARGIN ? `${after.slice(0, MARGIN)}...` : after;
  return `\n\n${left}${right}\n${' '.repeat(left.length)}^`;
}

/** Where DuckDB names a function that a macro uses, says which of the user's calls that is, and lists no forms of it. */
function withItsCall(message: string, sql: string): string {
  const used = WRONG_TYPES.exec(message)?.[1];
  if (used === undefined) return message;
  const isUsed = (forms: string): boolean => forms.includes(/\w/.test(used) ? `${used}(` : ` ${used} `);
  const names = macrosFor(sql).flatMap(({ name, forms }) => (isUsed(forms) ? [name] : []));
  const [call, ...others] = levelsOf(piecesOf(sql))
    .flatMap(callsIn)
    .filter(({ name }) => names.includes(name.text));
  if (!call) return message;
  const place = others.length === 0 ? excerptAt(sql, call.name.start) : '';
  return `An argument of ${listOf(names, 'or')} has the wrong type.\n${message.split('\n')[0]}${place}`;
}

/** DuckDB's message about a translated query, in terms of the query as the user wrote it. */
export function inUsersWords(message: string, sql: string): string {
  const failure = FAILURE.exec(message)?.[1];
  if (failure !== undefined) return failure;
  const [whole, number, excerpt = '', indent = ''] = EXCERPT.exec(message) ?? [];
  if (whole === undefined) return withItsCall(message, sql);
  const lines = sql.split('\n');
  const line = lines[Number(number) - 1] ?? '';
  if (line.includes(excerpt.replace(/^\.\.\.|\.\.\.$/g, ''))) return message;

  // The line was rewritten. Of the places with the word pointed at, take the one whose surroundings are most alike.
  const caret = indent.length - `LINE ${number}: `.length;
  const [before, after] = [[...excerpt.slice(0, caret)].reverse(), excerpt.slice(caret)];
  const likeness = (at: number): number =>
    commonLength([...after], [...line.slice(at)]) + commonLength(before, [...line.slice(0, at)].reverse());
  const word = /^(\w+|.)/.exec(after)?.[0];
  const [at] = Array.from({ length: line.length }, (_, index) => index)
    .filter((index) => word !== undefined && line.startsWith(word, index))
    .sort((a, b) => likeness(b) - likeness(a));
  const lineStart = lines.slice(0, Number(number) - 1).reduce((sum, { length }) => sum + length + 1, 0);
  return message.slice(0, -whole.length) + (at === undefined ? '' : excerptAt(sql, lineStart + at));
}
