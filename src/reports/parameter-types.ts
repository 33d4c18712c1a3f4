import { literal, type Value } from '../shared/sql.js';
import { fold } from '../shared/text.js';

/** Where the values of a type are listed, to tell a wrong name from a right one that has no rows. */
export interface Vocabulary {
  noun: string;
  /** Rows of `name_key`, which a value is compared with, and `label`, which is suggested. */
  sql: string | ((tableWithAirports?: string) => string);
  /** Values that are right without being listed. */
  except?: RegExp;
}

export interface ParameterType {
  description: string;
  /** What a value must be, for help and errors. */
  expects: string;
  sqlType: 'varchar' | 'integer' | 'boolean';
  choices?: string[];
  /** The word that stands for null on the command line. */
  nullWord?: string;
  /** Undefined if the text is not a value of this type. */
  parse(text: string): Value | undefined;
  vocabulary?: Vocabulary;
  /** Fields that one of its values needs in the files. */
  uses?: Record<string, string[]>;
  /** Its value where a header gives none. */
  default?: Value;
  /** It picks a period of the report's `periodTableOf`. */
  picks?: 'year' | 'month';
  /** Only the site still reads this. Use `picks` and periods.ts. */
  periodOf?: string;
  /** SQL for a note on what else the value could have meant. */
  otherMeanings?(value: string): string;
}

const LARGEST_INTEGER = 2 ** 31 - 1;
const COORDINATES = /^([-+]?\d+(?:\.\d+)?)\s*,\s*([-+]?\d+(?:\.\d+)?)$/;

function wholeFrom(least: number, nullWord: string, description: string): ParameterType {
  return {
    description,
    expects: `a whole number from ${least}, or ${nullWord}`,
    sqlType: 'integer',
    nullWord,
    parse: (text) =>
      /^\d+$/.test(text) && Number(text) >= least ? Math.min(Number(text), LARGEST_INTEGER - 1) : undefined,
  };
}

function choice(description: string, choices?: string[]): ParameterType {
  return {
    description,
    expects: 'one of its choices',
    sqlType: 'varchar',
    choices,
    parse: (text) => text.toLowerCase(),
  };
}

function name(description: string, vocabulary: Vocabulary): ParameterType {
  return { description, expects: 'a name', sqlType: 'varchar', parse: fold, vocabulary };
}

/** Capitals are kept, because they say that GOA is Genoa's code and not the city of Goa. */
function parsePlace(text: string): string {
  const folded = fold(text).replace(/\s*,\s*/g, ', ');
  return text === text.toUpperCase() ? folded.toUpperCase() : folded;
}

const PLACE_NAMES = `select distinct name as name_key, if(name = lower(code), code, label) as label from places`;

function otherPlaces(value: string, unless = 'false'): string {
  const rank = value === value.toUpperCase() ? 'code_rank' : 'city_rank';
  return `
    select 'Took ' || min(if(place_rank = 1, meaning, null)) || '. The same name could mean '
      || array_join(array_agg(meaning order by place_rank) filter (where place_rank > 1), '; ')
      || '. Give the code to select one.'
    from (
      select min(${rank}) as place_rank, min_by(label, ${rank}) || ' (' || code || ')' as meaning
      from places where name = ${literal(value.toLowerCase())} and not (${unless})
      group by code
    ) as meanings
    having count(*) > 1`;
}

export const PARAMETER_TYPES: Record<string, ParameterType> = {
  text: { description: 'Text.', expects: 'text', sqlType: 'varchar', parse: (text) => text },
  count: wholeFrom(0, 'any', 'A number.'),
  top: { ...wholeFrom(1, 'all', 'How many rows of the ranking.'), default: 25 },
  choice: choice('One of its choices.'),
  flag: {
    description: 'Yes or no.',
    expects: 'yes, no or any',
    sqlType: 'boolean',
    nullWord: 'any',
    parse: (text) =>
      /^(y|yes|true|1)$/i.test(text) ? true : /^(n|no|false|0)$/i.test(text) ? false : undefined,
  },
  direction: { ...choice('Count the routes in or the routes out.', ['in', 'out']), default: 'out' },
  scope: choice('Domestic has both ends in the US.', ['domestic', 'international', 'all']),
  service: {
    ...choice('Scheduled leaves out charters.', ['all', 'scheduled']),
    uses: { scheduled: ['service_class'] },
  },
  year: {
    description: 'The year.',
    expects: 'a year such as 2018, or latest',
    sqlType: 'integer',
    nullWord: 'latest',
    picks: 'year',
    periodOf: 'segments',
    parse: (text) => (/^\d{4}$/.test(text) ? Number(text) : undefined),
  },
  month: {
    description: 'The month; all gives every month, one after another.',
    expects: 'a month such as 2008-03, busiest or all',
    sqlType: 'varchar',
    default: 'busiest',
    picks: 'month',
    periodOf: 'flights',
    parse: (text) =>
      /^(\d{4}-(0?[1-9]|1[0-2])|busiest|all)$/i.test(text)
        ? text.toLowerCase().replace(/-(\d)$/, '-0$1')
        : undefined,
  },
  country: name('A country or territory.', {
    noun: 'country',
    sql: `select country_key as name_key, country as label from airports
      union select country_key, country from airlines union select name_key, name from countries`,
  }),
  state: name('A US state.', {
    noun: 'state',
    sql: 'select state_key as name_key, state as label from states',
  }),
  airline: name("An airline's code or name.", {
    noun: 'airline with routes',
    sql: `select name_key, name as label from route_airlines
      union select lower(airline_code), airline_code from route_airlines`,
  }),
  airport: {
    ...name('An airport code.', {
      noun: 'airport',
      sql: (table) =>
        [
          'select lower(airport_code) as name_key, airport_code as label from airport_labels',
          ...(table ? ['origin', 'dest'].map((end) => `select lower(${end}), ${end} from ${table}`) : []),
        ].join(' union '),
    }),
    parse: (text) => fold(text).toUpperCase(),
  },
  place: {
    ...name('An airport code, "City" or "City, Country".', {
      noun: 'airport or city',
      sql: `${PLACE_NAMES} union select lower(origin), origin from routes union select lower(dest), dest from routes`,
    }),
    parse: parsePlace,
    otherMeanings: (value) => otherPlaces(value),
  },
  location: {
    ...name('"latitude,longitude", a name in the city locations, an airport code or a city.', {
      noun: 'airport or city',
      sql: `${PLACE_NAMES} union select city_key, city from city_locations`,
      except: COORDINATES,
    }),
    expects: 'a name, or latitude,longitude in degrees (-90 to 90, -180 to 180)',
    parse(text) {
      const [, latitude, longitude] = COORDINATES.exec(text) ?? [];
      if (latitude === undefined) return parsePlace(text);
      const isOnGlobe = Math.abs(Number(latitude)) <= 90 && Math.abs(Number(longitude)) <= 180;
      return isOnGlobe ? `${latitude},${longitude}`.replaceAll('+', '') : undefined;
    },
    otherMeanings: (value) => otherPlaces(value, 'name in (select city_key from city_locations)'),
  },
};
