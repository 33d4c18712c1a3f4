import { readdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { PACKAGE_ROOT } from '../shared/package-root.js';
import { counted, didYouMean } from '../shared/text.js';
import { type DeclaredParameter, splitHeader, type Wrong } from './header.js';

export const STEPS_FOLDER = join(PACKAGE_ROOT, 'queries', 'steps');

/** Written from a report's parameters, so it has no file. */
export const PARAMS_STEP = 'params';

/** A piece of SQL that reports share. A report calls it as `{{ name }}` or `{{ name(argument, ...) }}`. */
export interface Step {
  name: string;
  gives: string;
  /** Its arguments, each `name` or `name = default`. Its SQL has them as `$name`. */
  takes: string[];
  /** A report that calls the step has these too. */
  parameters: Record<string, DeclaredParameter>;
  /** Columns that it puts in the result, before the report's own. */
  columns: Record<string, string>;
  sql: string;
}

const QUOTED = `'[^']*'|"[^"]*"`;
/** Quotes and comments are matched so that braces in them are passed over. */
const CALL = new RegExp(String.raw`${QUOTED}|--.*|/\*[^]*?\*/|\{\{\s*(\w+)\s*`, 'g');
const ARGUMENT_TOKEN = new RegExp(`${QUOTED}|[^]`, 'g');

const loaded = new Map<string, Step>();

export function stepNames(): string[] {
  return readdirSync(STEPS_FOLDER)
    .map((file) => basename(file, '.sql'))
    .sort();
}

export function textOfStep(name: string): string {
  return readFileSync(join(STEPS_FOLDER, `${name}.sql`), 'utf8');
}

export function stepNamed(name: string, wrong: Wrong): Step {
  const known = loaded.get(name);
  if (known) return known;
  const names = stepNames();
  if (!names.includes(name))
    throw wrong(`calls {{ ${name} }}, which is no step.${didYouMean(name, [...names, PARAMS_STEP])}`);
  const { header, sql } = splitHeader<Step>(textOfStep(name), (what) =>
    wrong(`calls the step ${name}, which ${what}`),
  );
  const step = { gives: '', takes: [], parameters: {}, columns: {}, ...header, name, sql };
  loaded.set(name, step);
  return step;
}

/** Reads from just after a step's name to the end of its call. Commas within brackets or quotes part nothing. */
function readCall(text: string): { values: string[]; length: number } | undefined {
  const values: string[] = [];
  let length = 0;
  let depth = 0;
  for (const [token] of text.startsWith('(') ? text.matchAll(ARGUMENT_TOKEN) : []) {
    length += token.length;
    if (token === '(' || token === '[') depth += 1;
    if (token === ')' || token === ']') depth -= 1;
    if (depth === 0) break;
    if (length === 1 || (token === ',' && depth === 1)) values.push('');
    else values.push(values.pop() + token);
  }
  const end = /^\s*\}\}/.exec(text.slice(length));
  if (!end) return undefined;
  return { values: values.map((value) => value.trim()).filter(Boolean), length: length + end[0].length };
}

function withArguments({ name, takes, sql }: Step, values: string[], wrong: Wrong): string {
  const declared = takes.map((argument) => argument.split(/ = (.*)/s));
  const filled = new Map(
    declared.map(([argument, otherwise], index) => [argument, values[index] ?? otherwise]),
  );
  if (values.length > takes.length || [...filled.values()].includes(undefined))
    throw wrong(`gives ${counted(values.length, 'argument')} to {{ ${name}(${takes.join(', ')}) }}`);
  return sql.replace(/\$(\w+)/g, (written, argument: string) => filled.get(argument) ?? written);
}

/** Replaces each call with the text that `textOf` gives for it, indented as the line of the call is. */
function replaceCalls(sql: string, wrong: Wrong, textOf: (name: string, values: string[]) => string): string {
  let done = '';
  let position = 0;
  for (const { 0: opening, 1: name, index } of sql.matchAll(CALL)) {
    if (name === undefined || index < position) continue;
    const call = readCall(sql.slice(index + opening.length));
    if (!call) throw wrong(`does not close its call of {{ ${name} }}`);
    done += sql.slice(position, index);
    const indent = /^ */.exec(done.slice(done.lastIndexOf('\n') + 1))?.[0];
    done += textOf(name, call.values).replaceAll('\n', `\n${indent}`);
    position = index + opening.length + call.length;
  }
  return done + sql.slice(position);
}

/** The SQL with every step but `params` written out, and the steps that it took, in order of use, each before those that it calls. */
export function expandSteps(sql: string, wrong: Wrong): { sql: string; steps: Step[] } {
  const steps = new Set<Step>();
  const expand = (text: string, callers: string[]): string =>
    replaceCalls(text, wrong, (name, values) => {
      if (name === PARAMS_STEP) return `{{ ${name} }}`;
      if (callers.includes(name)) throw wrong(`calls the step ${name}, which calls itself`);
      const step = stepNamed(name, wrong);
      steps.add(step);
      const expanded = values.map((value) => expand(value, callers));
      return expand(withArguments(step, expanded, wrong), [...callers, name]);
    });
  return { sql: expand(sql, []), steps: [...steps] };
}

/** Finishes what `expandSteps` left, once the parameters of all steps are known. */
export function withParamsStep(sql: string, paramsStep: string, wrong: Wrong): string {
  return replaceCalls(sql, wrong, () => paramsStep);
}
