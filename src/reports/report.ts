import { UserError } from '../shared/errors.js';
import { literal, type Value } from '../shared/sql.js';
import type { Chart } from './chart.js';
import { type DeclaredParameter, splitHeader, type Wrong } from './header.js';
import { PARAMETER_TYPES, type ParameterType } from './parameter-types.js';
import { expandSteps, withParamsStep } from './steps.js';

export interface Parameter {
  /** As on the command line: `max-stops`. */
  name: string;
  type: ParameterType;
  description: string;
  /** The values of a `choice`. */
  choices?: string[];
  /** As the SQL has it; null means no limit or no filter. */
  default: Value;
}

/** A query that says something about a result, in a column of text. It can use the report's own steps. */
export interface Note {
  /** `gaps` is when the result has an empty cell. */
  when: 'always' | 'empty' | 'gaps';
  sql: string;
}

export interface Report {
  name: string;
  /** The folder it is in. */
  group: string;
  title: string;
  question: string;
  definition: string;
  /** The tables it cannot answer without. `a|b` is met by either. */
  needs: string[];
  /** Fields whose absence from a file leaves all or some of its columns empty. */
  uses: string[];
  /** It sorts, joins or gives millions of rows, so its memory is capped and its rows are handed on as they come. */
  large: boolean | number;
  /** Its rows come in the order of months, and no month's depend on another's. */
  monthly?: boolean;
  parameters: Parameter[];
  columns: Record<string, string>;
  notes: Note[];
  chart?: Chart;
  /** The shared steps that it calls. */
  steps: string[];
  /** The query, with its shared steps written out and its default parameters. */
  sql: string;
}

interface Header extends Partial<Omit<Report, 'parameters'>> {
  parameters?: Record<string, DeclaredParameter>;
}

/** Names that either engine reads as a word of SQL unless they are in quotes. */
const RESERVED =
  /^(all|and|any|array|as|asc|at|between|both|by|case|cast|check|column|create|cross|cube|default|desc|distinct|else|end|except|exists|for|from|full|group|having|in|inner|into|is|join|left|like|limit|not|offset|on|only|or|order|outer|right|select|table|then|to|union|unique|using|values|when|where|window|with)$/;

/** The line of the `params` step that gives a parameter its value. */
export function parameterLine(name: string): RegExp {
  const value = String.raw`'(?:[^']|'')*'|-?\d+|true|false|cast\(null as \w+\)`;
  return new RegExp(
    `(?<=^with params as \\(\\n {2}select\\n(?: {4}.*\\n)*? {4})(${value})(?= as "?${sqlName(name)}"?,?$)`,
    'm',
  );
}

function sqlName(parameter: string): string {
  return parameter.replaceAll('-', '_');
}

function valueOfLiteral(text: string): Value {
  if (text.startsWith("'")) return text.slice(1, -1).replaceAll("''", "'");
  return text.startsWith('cast') ? null : JSON.parse(text);
}

/** A value as the `params` step has it. */
export function parameterLiteral({ type }: Parameter, value: Value): string {
  return value === null ? `cast(null as ${type.sqlType})` : literal(value);
}

function paramsStep(parameters: Parameter[]): string {
  const lines = parameters.map((parameter) => {
    const name = sqlName(parameter.name);
    return `    ${parameterLiteral(parameter, parameter.default)} as ${RESERVED.test(name) ? `"${name}"` : name}`;
  });
  return `params as (\n  select\n${lines.join(',\n') || '    true as no_parameters'}\n)`;
}

function parameterOf(name: string, declared: DeclaredParameter, wrong: Wrong): Parameter {
  const { type: typeName, ...own } = typeof declared === 'string' ? { type: declared } : (declared ?? {});
  const type = Object.hasOwn(PARAMETER_TYPES, typeName) ? PARAMETER_TYPES[typeName] : undefined;
  if (!type)
    throw wrong(
      `gives ${name} the type ${typeName}; the types are ${Object.keys(PARAMETER_TYPES).join(', ')}`,
    );
  if (!/^[a-z][a-z0-9-]*$/.test(name)) throw wrong(`has a parameter "${name}"; use lower case and hyphens`);
  const { description = type.description, choices = type.choices } = own;
  const parameter = { name, type, description, choices, default: type.default ?? choices?.[0] ?? null };
  if (own.default === undefined) return parameter;
  const text = String(own.default);
  const value = text === type.nullWord ? null : type.parse(text);
  if (value === undefined || (choices && !choices.includes(text)))
    throw wrong(`gives ${name} the default "${text}", which it does not take`);
  // A name stays as it is written, for those who read the query.
  return { ...parameter, default: type.vocabulary && value !== null ? text : value };
}

/** A report is a comment in YAML that declares it, then a query, which may call shared steps. */
export function parseReport(name: string, group: string, text: string): Report {
  const wrong = (what: string): UserError =>
    new UserError(`The report ${name}.sql ${what.replace(/[^.?]$/, '$&.')} See docs/own-reports.md.`);
  const { header, sql: written } = splitHeader<Header>(text, wrong);
  if (!header.title || !header.question) throw wrong('needs a title and a question');
  const { title, question, definition = '', needs = [], uses = [], large = false, monthly, chart } = header;

  const expanded = expandSteps(written, wrong);
  const own = header.parameters ?? {};
  // The report's own word on a parameter counts, or else that of the first step to have it.
  const ofSteps = expanded.steps
    .flatMap((step) => Object.entries(step.parameters))
    .filter(([parameter], index, all) => all.findIndex(([other]) => other === parameter) === index)
    .filter(([parameter]) => !Object.hasOwn(own, parameter));
  const declared = [...ofSteps, ...Object.entries(own)].map(([parameter, as]) =>
    parameterOf(parameter, as, wrong),
  );
  const sql = withParamsStep(expanded.sql, paramsStep(declared), wrong);

  // The SQL has the last word on defaults, because a report may write its `params` step itself.
  const parameters = declared.map((parameter): Parameter => {
    const value = parameterLine(parameter.name).exec(sql)?.[0];
    if (value === undefined)
      throw wrong(
        `has no line "<default> as ${sqlName(parameter.name)}" in its params step. Start the query with "with {{ params }}"`,
      );
    return { ...parameter, default: valueOfLiteral(value) };
  });
  const columns = Object.assign({}, ...expanded.steps.map((step) => step.columns), header.columns);
  const steps = expanded.steps.map((step) => step.name);
  const notes = (header.notes ?? []).map((note) => ({ ...note, sql: expandSteps(note.sql, wrong).sql }));
  return {
    name,
    group,
    title,
    question,
    definition,
    needs,
    uses,
    large,
    monthly,
    parameters,
    columns,
    notes,
    chart,
    steps,
    sql,
  };
}

/** A query that runs `select` after the report's steps, in place of the report's own last select. */
export function withLastSelect(sql: string, select: string): string {
  return `${sql.slice(0, sql.lastIndexOf('\nselect') + 1)}${select}`;
}

/** The report as an Athena saved query: what it answers and what each parameter takes, then the SQL. */
export function savedTextOf({ title, question, parameters, sql }: Report): string {
  const takes = ({ name, type, choices }: Parameter): string =>
    `${sqlName(name)}: ${choices?.join(', ') ?? type.inConsole ?? type.expects.replace(new RegExp(`${type.nullWord}$`), 'null for $&')}`;
  const comments = [
    `${title}: ${question.replace(/^\p{Lu}(?!\p{Lu})/u, (first) => first.toLowerCase())}`,
    ...parameters.map(takes),
  ];
  // The console takes a question mark for a parameter, even in a comment.
  return `${comments.map((comment) => `-- ${comment.replace(/\s+/g, ' ').replaceAll('?', '.')}\n`).join('')}${sql}`;
}
