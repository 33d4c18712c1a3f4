import { foldSql } from '../shared/text.js';
import type { Correction, Field } from './dataset.js';

export const CREDITS = {
  openFlights: 'OpenFlights (openflights.org), under the Open Database License 1.0',
  bts: 'US Bureau of Transportation Statistics, a work of the US government',
  dataExpo: 'ASA Data Expo 2009 (doi:10.7910/DVN/HG7NV7), from US government data',
  faa: 'US Federal Aviation Administration, a work of the US government',
  user: 'The publisher of the file you loaded',
};

/** Spellings of missing in every field. `NA` joins them wherever it cannot be a code. */
export const MISSING = ['', '\\N', '-', 'N/A', 'n/a', '#N/A', 'NULL', 'null', 'NaN', '<NA>'];

export const SHAPES = {
  whole: /^-?\d+([.,]0+|([.,]\d+)?e\+?\d+)?$/i,
  number: /^[-+−]?\d*[.,]?\d+(e[-+]?\d+)?$/i,
  words: /\p{L}/u,
};

/** A shape that also accepts the spellings of missing. */
export function orMissing(shape: RegExp): RegExp {
  return new RegExp(`^(\\\\N|NA|N/A|-|)$|${shape.source}`, shape.flags);
}

export function shareMatching(values: readonly string[] | undefined, pattern: RegExp): number {
  return values?.length ? values.filter((value) => pattern.test(value)).length / values.length : 0;
}

export function text(
  name: string,
  description: string,
  headers: string[] = [],
  more: Partial<Field> = {},
): Field {
  return { name, type: 'varchar', description, headers, ...more };
}

export function code(
  name: string,
  description: string,
  headers: string[] = [],
  more: Partial<Field> = {},
): Field {
  return text(name, description, headers, { upperCase: true, ...more });
}

export function whole(
  name: string,
  description: string,
  headers: string[] = [],
  more: Partial<Field> = {},
): Field {
  return text(name, description, headers, { type: 'integer', ...more });
}

export function flag(
  name: string,
  description: string,
  headers: string[] = [],
  more: Partial<Field> = {},
): Field {
  return text(name, description, headers, { type: 'boolean', ...more });
}

export function date(
  name: string,
  description: string,
  headers: string[] = [],
  more: Partial<Field> = {},
): Field {
  return text(name, description, headers, { type: 'date', ...more });
}

export function coordinates(more: Partial<Field> = {}): Field[] {
  return [
    text('latitude', 'Degrees north.', ['lat'], { type: 'double', range: [-90, 90], ...more }),
    text('longitude', 'Degrees east.', ['long', 'lon', 'lng'], {
      type: 'double',
      range: [-180, 180],
      ...more,
    }),
  ];
}

/** A copy of a name in lower case and without accents, for searching. */
export function searchKey(of: string): Field {
  const description = `\`${of}\` in lower case and without accents, for searching.`;
  return { name: `${of}_key`, type: 'varchar', description, compute: foldSql(`"${of}"`) };
}

export function escapedApostrophes(names: string[]): Correction {
  return {
    name: 'escaped-apostrophe',
    description: 'Backslashes before an apostrophe are removed.',
    when: names.map((name) => `contains("${name}", '\\''')`).join(' or '),
    set: Object.fromEntries(names.map((name) => [name, `regexp_replace("${name}", '\\\\+''', '''', 'g')`])),
  };
}

/** Makes each field missing where its condition holds. `rows`, if given, limits that to some rows. */
export function clearing(
  name: string,
  description: string,
  conditions: [field: string, isWrong: string][],
  rows = 'true',
): Correction {
  return {
    name,
    description,
    onlyClears: true,
    when: `(${rows}) and (${conditions.map(([, isWrong]) => `(${isWrong})`).join(' or ')})`,
    set: Object.fromEntries(conditions.map(([field, isWrong]) => [field, `if(${isWrong}, null, ${field})`])),
  };
}

export function lowerCaseFlag(name: string): Correction {
  return {
    name: 'lower-case-flag',
    description: `A lower-case \`y\` or \`n\` in \`${name}\` is read as its capital.`,
    when: `trim(${name}_text) in ('y', 'n')`,
    set: { [name]: `trim(${name}_text) = 'y'` },
  };
}

/** A BTS unique carrier code. A suffix tells apart airlines that held one code: `PA`, `PA (1)`. */
export function carrierCode(headers: string[], more: Partial<Field> = {}): Field {
  return code('carrier_code', 'BTS unique carrier code.', headers, { keepsNA: true, ...more });
}

export const CARRIER_SUFFIX: Correction = {
  name: 'carrier-suffix',
  description:
    'BTS spells a reused code both `PA(1)` and `PA (1)`. The second is stored, so that joins find it.',
  when: `contains(carrier_code, '(') and not contains(carrier_code, ' (')`,
  set: { carrier_code: `replace(carrier_code, '(', ' (')` },
};

/** One end of a BTS flight or segment: its code, or its id where the file has only that. */
export function btsAirport(end: 'origin' | 'dest', codeHeaders: string[] = []): Field[] {
  const id = `${end}_airport_id`;
  const role = end === 'origin' ? 'departure' : 'arrival';
  return [
    code(
      end,
      `Code of the ${role} airport. A file's BTS id stands here until Master Coordinate is loaded.`,
      codeHeaders,
      {
        required: true,
        numeral: true,
        format: { pattern: '[A-Z0-9]{3,4}|[1-9][0-9]{4}', expected: 'an airport code or BTS airport id' },
        compute: `coalesce(${end}, cast(${id} as varchar))`,
      },
    ),
    whole(id, `BTS id of the ${role} airport.`, [], {
      range: [10000, 99999],
      compute: `coalesce(${id}, case when strlen(${end}) = 5 then try_cast(${end} as integer) end)`,
    }),
  ];
}

/** Codes have three or four characters; BTS ids have five digits. */
export function isAirportId(codeColumn: string): string {
  return `strlen(${codeColumn}) = 5`;
}

export const BTS_AIRPORT_CODES = { origin: 'origin_airport_id', dest: 'dest_airport_id' };

export const TRAFFIC_YEARS: [number, number] = [1970, 2100];
