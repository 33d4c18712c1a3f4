import { parse } from 'yaml';
import { messageOf, UserError } from '../shared/errors.js';
import type { Value } from '../shared/sql.js';
import type { Chart } from './chart.js';
import { PARAMETER_TYPES, type ParameterType } from './parameter-types.js';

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
  when: 'always' | 'empty';
  sql: string;
}

export interface Report {
  name: string;
  /** The folder it is in. */
  group: string;
  title: string;
  question: string;
  definition: string;
  /** The tables it cannot answer without. */
  needs: string[];
  /** Fields whose absence from a file leaves all or some of its columns empty. */
  uses: string[];
  parameters: Parameter[];
  columns: Record<string, string>;
  notes: Note[];
  chart?: Chart;
  /** The query, with its default parameters. */
  sql: string;
}

interface Header extends Partial<Omit<Report, 'parameters'>> {
  parameters?: Record<string, string | { type: string; description?: string; choices?: string[] }>;
}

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

/** A report is a comment in YAML that declares it, then a query that runs as it stands. */
export function parseReport(name: string, group: string, text: string): Report {
  const wrong = (what: string): UserError =>
    new UserError(`The report ${name}.sql ${what}. See docs/own-reports.md.`);
  const [, comment, query] = /^\s*\/\*(.*?)\*\/(.*)$/s.exec(text.replaceAll('\r\n', '\n')) ?? [];
  if (comment === undefined || query === undefined)
    throw wrong('does not start with a /* comment */ that declares it');
  let header: Header | null;
  try {
    header = parse(comment);
  } catch (error) {
    throw wrong(`has a header that is not YAML: ${messageOf(error).split('\n')[0]}`);
  }
  if (!header?.title || !header.question) throw wrong('needs a title and a question');
  const sql = query.trim().replace(/;$/, '');

  const parameters = Object.entries(header.parameters ?? {}).map(([parameter, declared]): Parameter => {
    const {
      type: typeName,
      description,
      choices,
    } = typeof declared === 'string' ? { type: declared } : declared;
    const type = Object.hasOwn(PARAMETER_TYPES, typeName) ? PARAMETER_TYPES[typeName] : undefined;
    if (!type)
      throw wrong(
        `gives ${parameter} the type ${typeName}; the types are ${Object.keys(PARAMETER_TYPES).join(', ')}`,
      );
    if (!/^[a-z][a-z0-9-]*$/.test(parameter))
      throw wrong(`has a parameter "${parameter}"; use lower case and hyphens`);
    const literal = parameterLine(parameter).exec(sql)?.[0];
    if (literal === undefined)
      throw wrong(`has no line "<default> as ${sqlName(parameter)}" in its params step`);
    return {
      name: parameter,
      type,
      description: description ?? type.description,
      choices: choices ?? type.choices,
      default: valueOfLiteral(literal),
    };
  });
  const { title, question, definition = '', needs = [], uses = [], columns = {}, notes = [], chart } = header;
  return { name, group, title, question, definition, needs, uses, parameters, columns, notes, chart, sql };
}

/** A query that runs `select` after the report's steps, in place of the report's own last select. */
export function withLastSelect(sql: string, select: string): string {
  return `${sql.slice(0, sql.lastIndexOf('\nselect') + 1)}${select}`;
}

/** The report as an Athena saved query: what it answers and what each parameter takes, then the SQL. */
export function savedTextOf({ title, question, parameters, sql }: Report): string {
  const takes = ({ name, type, choices }: Parameter): string =>
    `${sqlName(name)}: ${choices?.join(', ') ?? type.expects.replace(new RegExp(`${type.nullWord}$`), 'null for $&')}`;
  const comments = [`${title}. ${question}`, ...parameters.map(takes)];
  return `${comments.map((comment) => `-- ${comment.replace(/\s+/g, ' ')}\n`).join('')}${sql}`;
}
