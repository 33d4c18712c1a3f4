import { FORMAT } from './format.js';
import {
  BadPattern,
  failure,
  forEachArity,
  given,
  type Macro,
  patternCases,
  unknownPattern,
} from './macro.js';

/** Java's white space. DuckDB's `trim` takes off spaces alone. */
const WHITE_SPACE = `'${String.fromCodePoint(
  ...[9, 10, 11, 12, 13, 28, 29, 30, 31, 32, 0x1680, 0x2028, 0x2029, 0x205f, 0x3000],
  ...[0, 1, 2, 3, 4, 5, 6, 8, 9, 10].map((offset) => 0x2000 + offset),
)}'`;

function trimming(name: string): Macro {
  // Trimming by a list of characters is ten times slower, and most text has nothing to trim.
  const isTight = `unicode(words) between 33 and 126 and unicode(right(words, 1)) between 33 and 126`;
  return [
    `(words) as if(${isTight}, words, ${name}(words, ${WHITE_SPACE}))`,
    `(words, letters) as ${name}(words, letters)`,
  ];
}

const STARTS_OUTSIDE = 'place = 0 or (place < 0 and place < -length(words))';

/** With places that are written out and above 0, the engines agree as they are. */
const SUBSTRING: Macro = ({ calls }) =>
  calls.every(
    ({ args, previous }) =>
      previous?.text !== '.' &&
      args.length > 1 &&
      args
        .slice(1)
        .every(([first, ...rest]) => first?.kind === 'number' && first.text !== '0' && rest.length === 0),
  )
    ? []
    : [
        `(words, place) as substr(words, place, if(${STARTS_OUTSIDE}, 0, 2147483647))`,
        `(words, place, size) as substr(words, place, if(${STARTS_OUTSIDE} or size < 0, size * 0, size))`,
      ];

/** Java's `$1` and `\$` as RE2's `\1` and `$`. Escaped signs are set aside as control characters meanwhile. */
const REPLACEMENT = String.raw`if(
  regexp_matches(replacement, '(^|[^\\])\$\{'),
  ${failure('varchar', `'regexp_replace takes groups by number here, as in $1, not by name: '`, 'replacement')},
  replace(replace(
    regexp_replace(
      regexp_replace(replace(replace(replacement, '\\', chr(1)), '\$', chr(2)), '\\(\D)', '\1', 'g'),
      '\$(\d)', '\\\1', 'g'
    ),
    chr(2), '$'), chr(1), '\\'))`;

/** DuckDB's own form, which cannot be in a macro unless the options are written out. */
function withOptions(options: string): string {
  if (!/^[cgilmnps]*$/.test(options)) throw new BadPattern(`"${options}" is not a list of options.`);
  return `regexp_replace(words, pattern, replacement, '${options}')`;
}

/** DuckDB compares bytes, so other alphabets are first recoded with one byte for each character. */
function distance(name: string): Macro {
  const recoded = (side: string): string =>
    `array_to_string(list_transform(string_split(_.${side}, ''), lambda _letter: chr(cast(list_position(_letters, _letter) as integer))), '')`;
  return `(one, other) as case
    when one = other then 0
    when strlen(one || other) = length(one || other) then ${name}(one, other)
    else ${given(
      ['one', 'other'],
      `list_transform([list_distinct(string_split(_.one || _.other, ''))], lambda _letters: if(
        len(_letters) > 127,
        ${failure('bigint', `'A distance can be found only between texts with at most 127 different characters.'`)},
        ${name}(if(_.one = '', '', ${recoded('one')}), if(_.other = '', '', ${recoded('other')}))))[1]`,
    )} end`;
}

/** Athena's digests take and give bytes, and so come with `to_utf8`. DuckDB's give text. */
function digest(name: string): Macro {
  return ({ named }) => (named.has('to_utf8') ? [`(bytes) as unhex(${name}(bytes))`] : []);
}

export const TEXT_MACROS: Record<string, Macro> = {
  concat: (use) =>
    forEachArity(use, (values) => (values.length > 1 ? values.join(' || ') : `concat(${values})`)),
  concat_ws: (use) =>
    forEachArity(use, (values) =>
      values.length === 2
        ? `if(typeof(value_2) = 'VARCHAR[]', array_to_string(cast(value_2 as varchar[]), value_1), concat_ws(${values}))`
        : `concat_ws(${values})`,
    ),
  format: FORMAT,
  substr: SUBSTRING,
  substring: SUBSTRING,
  trim: trimming('trim'),
  ltrim: trimming('ltrim'),
  rtrim: trimming('rtrim'),
  replace: [
    `(words, sought) as replace(words, sought, '')`,
    '(words, sought, other) as replace(words, sought, other)',
  ],
  strpos: [
    '(words, sought) as strpos(words, sought)',
    `(words, sought, instance) as if(words || sought || instance is null, null, coalesce(${given(
      ['words', 'sought'],
      'list_filter(range(1, length(_.words) + 1), lambda _at: starts_with(substr(_.words, _at), _.sought))',
    )}[instance], 0))`,
  ],
  split: [
    '(words, separator) as string_split(words, separator)',
    `(words, separator, most) as if(len(string_split(words, separator)) <= most, string_split(words, separator),
      string_split(words, separator)[:most - 1] || [array_to_string(string_split(words, separator)[most:], separator)])`,
  ],
  split_part: `(words, separator, place) as
    if(place > 0, string_split(words, separator)[place], split_part(words, separator, place))`,
  codepoint: '(letter) as unicode(letter)',
  levenshtein_distance: distance('levenshtein'),
  hamming_distance: distance('hamming'),
  normalize: '(words) as nfc_normalize(words)',
  to_utf8: '(words) as encode(words)',
  from_utf8: '(bytes) as decode(bytes)',
  md5: digest('md5'),
  sha1: digest('sha1'),
  sha256: digest('sha256'),

  regexp_like: '(words, pattern) as regexp_matches(words, pattern)',
  regexp_count: '(words, pattern) as len(regexp_extract_all(words, pattern))',
  regexp_split: '(words, pattern) as string_split_regex(words, pattern)',
  regexp_position: `(words, pattern) as if(not regexp_matches(words, pattern), -1,
    length(regexp_extract(words, '^((?s:.*?))(?:' || pattern || ')', 1)) + 1)`,
  // Unlike regexp_extract, this tells no match from an empty one.
  regexp_extract: [
    '(words, pattern) as regexp_extract_all(words, pattern)[1]',
    '(words, pattern, part) as regexp_extract_all(words, pattern, part)[1]',
    '(words, pattern, part, options) as regexp_extract(words, pattern, part, options)',
  ],
  regexp_replace: (use) => [
    `(words, pattern) as regexp_replace(words, pattern, '', 'g')`,
    `(words, pattern, replacement) as regexp_replace(words, pattern, ${REPLACEMENT}, 'g')`,
    `(words, pattern, replacement, options) as case ${patternCases(use, 3, 'options', withOptions)}
      else ${unknownPattern('varchar', 'options')} end`,
  ],

  json_parse: '(words) as json(words)',
  json_format: '(document) as cast(json(document) as varchar)',
  json_extract_scalar: `(document, path) as
    if(json_type(document, path) in ('OBJECT', 'ARRAY'), null, json_extract_string(document, path))`,
};
