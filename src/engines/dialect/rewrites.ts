import {
  type Call,
  callsIn,
  clausesOf,
  closing,
  type Edit,
  insertion,
  is,
  type Piece,
  splitAtCommas,
} from './syntax.js';

type Rewrite = (call: Call) => Edit[];

function replaced({ start, end }: Piece, text: string): Edit {
  return { start, end, text };
}

function wrapped(pieces: Piece[], before: string, after: string): Edit[] {
  const [first, last] = [pieces[0], pieces.at(-1)];
  return first && last ? [insertion(first.start, before), closing(last.end, after)] : [];
}

function renamed(name: string, arity?: number): Rewrite {
  return (call) => (arity === undefined || call.args.length === arity ? [replaced(call.name, name)] : []);
}

function matching(macro: string): Rewrite {
  return ({ name, brackets }) => [replaced(name, `${macro}(list_transform`), closing(brackets.end, ')')];
}

const EXTRACT_FIELDS = new Map([
  ['dow', 'isodow'],
  ['day_of_week', 'isodow'],
  ['day_of_month', 'day'],
  ['day_of_year', 'doy'],
  ['yow', 'isoyear'],
  ['year_of_week', 'isoyear'],
]);

const WHOLE_TYPES = ['tinyint', 'smallint', 'integer', 'int', 'bigint'];
const NEVER_A_HALF = [
  'substr',
  'substring',
  'split_part',
  'replace',
  'regexp_extract',
  'count',
  'floor',
  'ceil',
];

function cast({ brackets: { inside } }: Call): Edit[] {
  const as = inside.findLastIndex((piece) => is(piece, 'as'));
  const [value, [type, size, ...more]] = [inside.slice(0, as), inside.slice(as + 1)];
  const [first] = value;
  if (type && size && is(type, 'array') && is(size, '('))
    return [
      { start: type.start, end: size.start + 1, text: '' },
      { start: size.end - 1, end: size.end, text: '[]' },
    ];
  if (as < 1 || is(first, 'null') || more.length > 0) return [];
  if (is(type, 'varchar') && size?.inside[0]?.kind === 'number')
    return wrapped(value, 'left(cast(', ` as varchar), ${size.inside[0].text})`);
  const isWhole =
    value.length === 1 ? first?.kind === 'string' : value.length === 2 && is(first, ...NEVER_A_HALF);
  return is(type, ...WHOLE_TYPES) && !size && !isWhole ? wrapped(value, 'halves_up(', ')') : [];
}

/** A macro cannot be syntax, take a lambda, or be an aggregate with FILTER, DISTINCT or ORDER BY. */
const REWRITES = new Map<string, Rewrite>(
  Object.entries({
    cast,
    try_cast: cast,
    extract({ brackets: { inside } }: Call): Edit[] {
      const [field] = inside;
      const own = field?.kind === 'word' && EXTRACT_FIELDS.get(field.text);
      return own ? [replaced(field, own)] : [];
    },

    if: ({ args, brackets }: Call): Edit[] =>
      args.length === 2 ? [closing(brackets.end - 1, ', null')] : [],

    reduce({ name, brackets, args: [, state, step, output] }: Call): Edit[] {
      if (!state || !step || !output) return [];
      return [
        replaced(name, 'list_transform([list_reduce(starting_with'),
        ...wrapped(state, '', ')'),
        ...wrapped(step, '', ')]'),
        closing(brackets.end, '[1]'),
      ];
    },
    transform: renamed('list_transform'),
    any_match: matching('any_true'),
    all_match: matching('all_true'),
    none_match: matching('none_true'),

    every: renamed('bool_and'),
    arbitrary: renamed('any_value'),
    max_by: renamed('arg_max_null', 2),
    min_by: renamed('arg_min_null', 2),
    bitwise_and_agg: renamed('bit_and'),
    bitwise_or_agg: renamed('bit_or'),
    // DuckDB's is null where there are no rows.
    count_if: ({ name, args: [test = [], ...more] }: Call): Edit[] =>
      more.length > 0 || test.some((piece) => is(piece, 'order')) || is(test[0], 'distinct', 'all')
        ? []
        : [replaced(name, 'count'), ...wrapped(test, 'case when ', ' then 1 end')],
    approx_distinct({ name, brackets, args: [value = [], error] }: Call): Edit[] {
      const unused = { start: value.at(-1)?.end ?? 0, end: brackets.end - 1, text: '' };
      return [
        replaced(name, 'count'),
        insertion(brackets.start + 1, 'distinct '),
        ...(error ? [unused] : []),
      ];
    },
    approx_percentile({ name, args: [, share, ...more] }: Call): Edit[] {
      if (!share || more.length > 0) return [];
      const macro = is(share[0], 'array', '[') ? 'each_just_above(' : 'just_above(';
      return [replaced(name, 'quantile_disc'), ...wrapped(share, macro, ')')];
    },
    listagg({ brackets, args, following: [within, group, order] }: Call): Edit[] {
      if (!is(within, 'within') || !is(group, 'group') || !order) return [];
      return [{ start: brackets.end - 1, end: order.start + 1, text: args.length > 1 ? ' ' : `, '' ` }];
    },
  }),
);

/** `with every(a) as (…)` and `from t as transform(a)` only look like calls; `a.f()` is DuckDB's own spelling. */
function isPlainCall({ previous, following: [next, afterNext] }: Call): boolean {
  return !is(previous, 'as', '.') && !(is(next, 'as') && is(afterNext, '(', 'materialized', 'not'));
}

const ARITHMETIC = ['+', '-', '*', '/', '%', '.', '::'];
const BEFORE_A_SUM = [
  ...[
    'select',
    'distinct',
    'all',
    'from',
    'on',
    'where',
    'by',
    'having',
    'qualify',
    'as',
    'using',
    'for',
    'in',
  ],
  ...['and', 'or', 'not', 'between', 'like', 'ilike', 'case', 'when', 'then', 'else'],
];

/** Where the sum that ends just before `end` starts. */
function startOfSum(level: Piece[], end: number): number {
  let [start, openCases] = [end, 0];
  for (; start > 0; start--) {
    const piece = level[start - 1];
    const isOutside =
      piece?.kind === 'sign'
        ? !is(piece, ...ARITHMETIC)
        : (is(piece, ...BEFORE_A_SUM) && !is(level[start - 2], '.')) ||
          (is(level[start - 2], 'on') && is(level[start - 3], 'distinct'));
    if (isOutside && openCases === 0) break;
    if (is(piece, 'end')) openCases++;
    if (is(piece, 'case')) openCases--;
  }
  return start;
}

/** On Athena a date plus `interval '1' day`, month or year is a date. DuckDB's `interval 1 day` is left alone. */
function intervalSums(level: Piece[]): Edit[] {
  return level.flatMap((sign, index) => {
    if (!is(sign, '+', '-')) return [];
    const [interval, amount, unit, next] = level.slice(index + 1, index + 5);
    const isWholeDays =
      is(interval, 'interval') && amount?.kind === 'string' && is(unit, 'day', 'month', 'year');
    if (!isWholeDays || !unit || is(next, '*', '/', '::', 'to') || is(level[index - 1], ...ARITHMETIC))
      return [];
    const [first] = level.slice(startOfSum(level, index), index);
    if (!first) return [];
    return [
      insertion(first.start, ' plus_interval('),
      replaced(sign, sign.text === '-' ? ', -' : ','),
      closing(unit.end, ')'),
    ];
  });
}

/** Athena's `values 1, 2` needs no brackets round a row of one value. */
function bareValues(level: Piece[]): Edit[] {
  const [rows = []] = is(level[0], 'values') ? clausesOf(level, 'values') : [];
  // A column may be called `values` too.
  const isColumn =
    rows[0]?.kind === 'sign'
      ? !is(rows[0], '-')
      : is(rows[0], 'is', 'as', 'in', 'not', 'and', 'or', 'like', 'between');
  if (isColumn) return [];
  return splitAtCommas(rows).flatMap((row) =>
    row.length === 1 && is(row[0], '(') ? [] : wrapped(row, '(', ')'),
  );
}

/** The changes to a query, given as `levelsOf` it, from the outside in. */
export function rewritesOf(levels: Piece[][]): Edit[] {
  // Only DuckDB has PIVOT, which names its columns after their expressions.
  if (levels.some((level) => level.some((piece) => is(piece, 'pivot')))) return [];
  return levels.flatMap((level) => [
    ...bareValues(level),
    ...intervalSums(level),
    ...callsIn(level).flatMap((call) => (isPlainCall(call) && REWRITES.get(call.name.text)?.(call)) || []),
  ]);
}
