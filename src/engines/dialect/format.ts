import { literal } from '../../shared/sql.js';
import { BadPattern, failure, forEachArity, type Macro, patternCases, unknownPattern } from './macro.js';

const SPECIFIER = /%(?:(\d+)\$)?([-#+ 0,(<]*)(\d+)?(?:\.(\d+))?(.?)|[^%]+/gs;
const DUCKDB_PLACEHOLDER = /\{\d*(:[^}]*)?\}/;
const PLAIN_SPECIFIER = /%[\d$,.+-]*[sdf]/;

/** The flags that each of Java's conversions takes here. */
const FLAGS: Record<string, RegExp> = {
  s: /^-?$/,
  b: /^-?$/,
  d: /^[-+ 0,]*$/,
  f: /^[-+ 0,]*$/,
  x: /^[-0]?$/,
};

interface Specifier {
  conversion: string;
  flags: string;
  width: number;
  precision: number | undefined;
}

function padded(side: 'lpad' | 'rpad', text: string, width: string, filler: string): string {
  return `${side}(${text}, cast(greatest(${width}, length(${text})) as integer), '${filler}')`;
}

/** From the value's text, as one macro serves calls with values of any type, and Java rounds those digits. */
function numberText(value: string, { conversion, flags, width, precision = 6 }: Specifier): string {
  const text = `cast(${value} as varchar)`;
  const size = `ltrim(${text}, '-')`;
  const [types, wanted] =
    conversion === 'f'
      ? ['DOUBLE|FLOAT|DECIMAL', 'a number with decimals']
      : ['INT(EGER)?$', 'a whole number'];
  const plain =
    { d: size, x: `lower(to_hex(cast(${text} as bigint)))` }[conversion] ??
    `cast(cast(${size} as decimal(38, ${precision})) as varchar)`;
  const digits = flags.includes(',')
    ? `format('{:,}', cast(string_split(${plain}, '.')[1] as hugeint)) || regexp_extract(${plain}, '[.].*')`
    : plain;
  const plus = literal(/[+ ]/.exec(flags)?.[0] ?? '');
  const sign = conversion === 'x' ? `''` : `if(starts_with(${text}, '-'), '-', ${plus})`;
  const filled = flags.includes('0') ? padded('lpad', digits, `${width} - length(${sign})`, '0') : digits;
  const wrongType = failure(
    'varchar',
    literal(`format: %${conversion} takes ${wanted}, not `),
    `typeof(${value})`,
  );
  return `case when ${value} is null then null when regexp_matches(typeof(${value}), '${types}') then ${sign} || ${filled} else ${wrongType} end`;
}

function converted(value: string, specifier: Specifier): string {
  const { conversion, flags, width, precision } = specifier;
  const cut = (text: string): string => (precision === undefined ? text : `left(${text}, ${precision})`);
  const text =
    {
      s: cut(`coalesce(cast(${value} as varchar), 'null')`),
      b: cut(
        `if(typeof(${value}) = 'BOOLEAN', coalesce(cast(${value} as varchar), 'false'), cast(${value} is not null as varchar))`,
      ),
    }[conversion] ?? `coalesce(${numberText(value, specifier)}, ${cut(`'null'`)})`;
  return width > 0 ? padded(flags.includes('-') ? 'rpad' : 'lpad', text, String(width), ' ') : text;
}

function javaFormat(pattern: string, values: string[]): string {
  let next = 0;
  const parts = [...pattern.matchAll(SPECIFIER)].map(
    ([part, place, flags = '', width, precision, letter]) => {
      if (letter === undefined) return literal(part);
      if (part === '%%' || part === '%n') return literal(part === '%n' ? '\n' : '%');
      const conversion = 'SBX'.includes(letter) ? letter.toLowerCase() : letter;
      if (!FLAGS[conversion]?.test(flags) || (precision && 'dx'.includes(conversion)))
        throw new BadPattern(`"${part}" is not supported in a pattern.`);
      const value = values[place ? Number(place) - 1 : next++];
      if (!value) return failure('varchar', literal(`format has no value for ${part}`));
      const text = converted(value, {
        conversion,
        flags,
        width: Number(width ?? 0),
        precision: precision === undefined ? undefined : Number(precision),
      });
      return conversion === letter ? text : `upper(${text})`;
    },
  );
  return parts.join(' || ') || `''`;
}

/** Athena's `format` takes Java's `%s`. A pattern with DuckDB's `{}` is left to DuckDB. */
export const FORMAT: Macro = (use) =>
  forEachArity(use, ([pattern = 'null', ...values]) => {
    const own = `format(${[pattern, ...values].join(', ')})`;
    const translate = (text: string): string =>
      !text.includes('%') || (DUCKDB_PLACEHOLDER.test(text) && !PLAIN_SPECIFIER.test(text))
        ? own
        : javaFormat(text, values);
    return `case ${patternCases(use, 0, pattern, translate)}
      when contains(${pattern}, '{') or not contains(${pattern}, '%') then ${own}
      else ${unknownPattern('varchar', pattern)} end`;
  });
