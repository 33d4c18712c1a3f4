import { UsageError } from '../shared/errors.js';
import type { Value } from '../shared/sql.js';
import { didYouMean, listOf } from '../shared/text.js';
import { type Parameter, parameterLine, parameterLiteral, type Report } from './report.js';

export type GivenValues = Record<string, string | number | boolean | undefined>;

export interface Bound {
  sql: string;
  /** Every parameter's value, given or default. */
  values: Map<Parameter, Value>;
}

const LONGEST_VALUE = 200;

export function expectationOf({ type, choices }: Parameter): string {
  return choices ? listOf(choices, 'or') : type.expects;
}

/** A value as a user would type it. */
export function shown({ type }: Parameter, value: Value): string {
  return value === null ? (type.nullWord ?? 'any') : String(value);
}

function parsed(parameter: Parameter, given: string): Value {
  const { name, type, choices } = parameter;
  const text = given.trim();
  if (text.toLowerCase() === type.nullWord) return null;
  const isPlain = text !== '' && text.length <= LONGEST_VALUE && !/[\p{Cc}\p{Zl}\p{Zp}]/u.test(text);
  const value = isPlain ? type.parse(text) : undefined;
  if (value !== undefined && (!choices || choices.includes(String(value)))) return value;
  throw new UsageError(
    `--${name} takes ${expectationOf(parameter)}, not "${given.slice(0, LONGEST_VALUE)}".`,
  );
}

/**
 * Validates values and writes them into the `params` step as escaped literals, the same for both engines.
 * Athena documents `?` only in WHERE, and a saved query has to run as it stands.
 */
export function bind(report: Report, given: GivenValues): Bound {
  const names = report.parameters.map(({ name }) => name);
  const unknown = Object.keys(given).find((name) => !names.includes(name));
  if (unknown !== undefined) {
    const takes =
      names.length > 0 ? `It takes ${listOf(names.map((name) => `--${name}`))}.` : 'It takes none.';
    throw new UsageError(
      `${report.name} has no parameter --${unknown}.${didYouMean(unknown, names)} ${takes}`,
    );
  }
  const periods = report.parameters.filter(
    ({ name, type }) => (type.picks || type.isPeriod === 'main') && given[name] !== undefined,
  );
  if (periods.length > 1 && periods.some(({ type }) => type.isPeriod && !type.picks)) {
    throw new UsageError(
      `Give ${listOf(
        periods.map(({ name }) => `--${name}`),
        'or',
      )}, not both.`,
    );
  }
  const chosen = (parameter: Parameter): Value => {
    const text = given[parameter.name];
    return text === undefined ? parameter.default : parsed(parameter, String(text));
  };
  return withValues(report, new Map(report.parameters.map((parameter) => [parameter, chosen(parameter)])));
}

/** The query with values that are already known to be right. */
export function withValues(report: Report, values: Bound['values']): Bound {
  let { sql } = report;
  for (const [parameter, value] of values) {
    // A function, because `$` in a replacement string has meanings of its own.
    sql = sql.replace(parameterLine(parameter.name), () => parameterLiteral(parameter, value));
  }
  return { sql, values: new Map(values) };
}
