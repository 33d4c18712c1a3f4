import { UserError } from '../../shared/errors.js';
import { literal } from '../../shared/sql.js';
import { type Call, constantText } from './syntax.js';

/** How one query uses a function. */
export interface Use {
  calls: Call[];
  /** Every string in the query. */
  strings: string[];
  /** Every function in the query. */
  named: ReadonlySet<string>;
}

/**
 * The forms of a function, each `(parameters) as body`; none leaves the name to DuckDB.
 * A body calls DuckDB's functions, never another macro, so it may call the one that it stands in for.
 */
export type Macro = string | string[] | ((use: Use) => string[]);

export const FAILURE_MARK = 'airlake: ';

/** Fails when it is reached. `error()` would keep the call out of `try` and stop filters from being pushed down. */
export function failure(type: string, ...message: string[]): string {
  return `cast(cast(${[literal(FAILURE_MARK), ...message].join(' || ')} as integer) as ${type})`;
}

/** `body` sees each value once, as `_.name`. That lets a subquery or an aggregate be used inside a lambda. */
export function given(names: string[], body: string): string {
  // In `from unnest(…)` DuckDB would take `_.name` for a string.
  const read = body.replace(/\b_\.(\w+)/g, `_['$1']`);
  return `list_transform([{${names.map((name) => `'${name}': ${name}`).join(', ')}}], lambda _: ${read})[1]`;
}

/** A form for each number of arguments in use. `a.f(b)` has one more than it shows. */
export function forEachArity({ calls }: Use, form: (names: string[]) => string): string[] {
  // DuckDB's `f(*columns(…))` has any number.
  if (calls.some(({ args }) => args.some(([first]) => first?.kind === 'sign' && first.text === '*')))
    return [];
  const arities = new Set(calls.map(({ args, previous }) => args.length + (previous?.text === '.' ? 1 : 0)));
  return [...arities].map((arity) => {
    const names = Array.from({ length: arity }, (_, index) => `value_${index + 1}`);
    return `(${names.join(', ')}) as ${form(names)}`;
  });
}

export class BadPattern extends UserError {}

/**
 * `when pattern = … then …` for each pattern that the calls have at this place. Where one is not written in
 * the call, any string of the query may turn out to be it.
 */
export function patternCases(
  { calls, strings }: Use,
  place: number,
  parameter: string,
  translate: (pattern: string) => string,
): string {
  const written = calls.map(({ args, previous }) =>
    constantText(args[place - (previous?.text === '.' ? 1 : 0)]),
  );
  const patterns = new Set([...written, ...(written.includes(undefined) ? strings : [])]);
  const cases = [...patterns].flatMap((pattern) => {
    if (pattern === undefined) return [];
    try {
      return `when ${parameter} = ${literal(pattern)} then ${translate(pattern)}`;
    } catch (error) {
      if (!(error instanceof BadPattern)) throw error;
      if (!written.includes(pattern)) return [];
      throw new UserError(`The query failed. ${calls[0]?.name.text}: ${error.message} See docs/sql.md.`);
    }
  });
  return [`when ${parameter} is null then null`, ...cases].join(' ');
}

export function unknownPattern(type: string, parameter: string): string {
  return failure(
    type,
    `'The pattern "'`,
    parameter,
    `'" is not supported, or not written out in the query.'`,
  );
}
