import type { Value } from '../shared/sql.js';
import { fold } from '../shared/text.js';
import {
  AIRLINES,
  AIRPORTS,
  CARRIERS,
  COORDINATES,
  COUNTRIES,
  FARE_CITIES,
  LOCATIONS,
  ONE_AIRPORT,
  PLACES,
  STATES,
} from './names/index.js';
import type { Vocabulary } from './names/vocabulary.js';
import { readSpan } from './span.js';

export interface ParameterType {
  description: string;
  /** What a value must be, for help and errors. */
  expects: string;
  /** What the saved query takes, if that is less: in the Athena console no name is looked up for it. */
  inConsole?: string;
  sqlType: 'varchar' | 'integer' | 'boolean';
  choices?: string[];
  /** The word that stands for null on the command line. */
  nullWord?: string;
  /** Undefined if the text is not a value of this type. */
  parse(text: string): Value | undefined;
  vocabulary?: Vocabulary;
  /** Fields that one of its values needs in the files. */
  uses?(value: string): string[];
  /** Its value where a header gives none. */
  default?: Value;
  /** It picks the period of the report's `periodTableOf`, by default too. */
  picks?: 'year' | 'quarter' | 'month' | 'period';
  /** It takes any run of months: those of the report, or those that they are compared with. */
  isPeriod?: 'main' | 'earlier';
}

const LARGEST_INTEGER = 2 ** 31 - 1;
const PERIOD_FORMS = '2008, 2008-Q1, 2008-02, a range such as 2008-01..2008-03';
const PLACE_FORMS =
  'a code (JFK, NYC), a city ("Portland, ME", "London, UK") or an airport\'s name (Heathrow)';

function wholeFrom(least: number, nullWord: string, description: string): ParameterType {
  return {
    description,
    expects: `a whole number from ${least}, such as ${least === 0 ? 2 : 10}, or ${nullWord}`,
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

function name(description: string, expects: string, vocabulary: Vocabulary): ParameterType {
  return {
    description,
    expects,
    inConsole: 'a name as the lake spells it',
    sqlType: 'varchar',
    parse: fold,
    vocabulary,
  };
}

/** Capitals are kept, because they say that GOA is Genoa's code and not the city of Goa. */
function parsePlace(text: string): string {
  const folded = fold(text).replace(/\s*,\s*/g, ', ');
  return text === text.toUpperCase() ? folded.toUpperCase() : folded;
}

function parsePeriod(text: string): string | undefined {
  return /^(all|latest)$/i.test(text) ? text.toLowerCase() : readSpan(text)?.text;
}

function parseQuarters(text: string): string | undefined {
  const span = readSpan(text);
  if (span) return span.first % 3 === 0 && span.last % 3 === 2 ? span.text : undefined;
  return /^all$/i.test(text) ? 'all' : undefined;
}

/** People list codes with commas, which the query would take for "City, Country". */
function parseAirports(text: string): string {
  const isList = /^[A-Z0-9]{3}(,[A-Z0-9]{3})+$/i.test(text) || /^\w+(\s*\+\s*\w+)+$/.test(text);
  return (isList ? text.split(/\s*[,+]\s*/).join('+') : fold(text)).toUpperCase();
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
    uses: (value) => (value === 'scheduled' ? ['service_class'] : []),
  },
  year: {
    description: 'The year.',
    expects: 'a year such as 2018, or latest',
    sqlType: 'integer',
    nullWord: 'latest',
    picks: 'year',
    parse: (text) => (/^\d{4}$/.test(text) ? Number(text) : undefined),
  },
  quarter: {
    description: 'The quarter; several come one after another.',
    expects: 'a quarter such as 2025-Q2, a year, a range such as 2024-Q1..2025-Q2, all, or latest',
    sqlType: 'varchar',
    nullWord: 'latest',
    picks: 'quarter',
    isPeriod: 'main',
    parse: parseQuarters,
  },
  month: {
    description: 'The month; all gives every month, one after another.',
    expects: 'a month such as 2008-03, busiest or all',
    sqlType: 'varchar',
    default: 'busiest',
    picks: 'month',
    parse: (text) =>
      /^(\d{4}-(0?[1-9]|1[0-2])|busiest|all)$/i.test(text)
        ? text.toLowerCase().replace(/-(\d)$/, '-0$1')
        : undefined,
  },
  date: {
    description: 'The day.',
    expects: 'a day such as 2008-03-08, or any',
    sqlType: 'varchar',
    nullWord: 'any',
    parse(text) {
      const day = new Date(`${text}T00:00Z`);
      return /^\d{4}-\d\d-\d\d$/.test(text) && day.getUTCDate() === Number(text.slice(8)) ? text : undefined;
    },
  },
  period: {
    description: 'The months; latest is the twelve that end with the latest loaded.',
    expects: `${PERIOD_FORMS}, all or latest`,
    sqlType: 'varchar',
    default: 'latest',
    picks: 'period',
    isPeriod: 'main',
    parse: parsePeriod,
  },
  'other-period': {
    description: 'Other months than a year or a month.',
    expects: `${PERIOD_FORMS}, all or latest`,
    sqlType: 'varchar',
    nullWord: 'none',
    isPeriod: 'main',
    parse: parsePeriod,
  },
  since: {
    description: 'The months to compare with; year-before is the same months a year earlier.',
    expects: `${PERIOD_FORMS}, or year-before`,
    sqlType: 'varchar',
    nullWord: 'year-before',
    isPeriod: 'earlier',
    parse: (text) => readSpan(text)?.text,
  },
  by: {
    ...choice('What each row stands for.', ['carrier', 'origin', 'dest', 'route', 'month', 'year', 'all']),
    uses: (value) => ({ carrier: ['carrier_code'], hour: ['scheduled_departure_hhmm'] })[value] ?? [],
  },
  country: name('A country or territory.', 'a name or an ISO code, such as Germany, UK or USA', COUNTRIES),
  state: name('A US state.', 'a name or a code, such as Maine or ME', STATES),
  airline: name('An airline of the routes.', 'a code or part of a name, such as LH or Lufthansa', AIRLINES),
  carrier: {
    ...name('Only this carrier.', 'a code or part of a name, such as DL or Delta', CARRIERS),
    inConsole: 'a code such as DL, or null for any',
    nullWord: 'any',
    parse: (text) => fold(text).toUpperCase(),
    uses: () => ['carrier_code'],
  },
  airport: {
    ...name('An airport.', "a code or a name, such as ORD or O'Hare", ONE_AIRPORT),
    inConsole: 'a code such as ORD',
    parse: (text) => fold(text).toUpperCase(),
  },
  airports: {
    ...name(
      'An airport, or all those of a city or market.',
      `${PLACE_FORMS}, or codes joined by +`,
      AIRPORTS,
    ),
    inConsole: 'a code such as JFK, several such as JFK+LGA, or null for any',
    nullWord: 'any',
    parse: parseAirports,
  },
  'fare-city': {
    ...name(
      'A city of the Consumer Airfare Report.',
      'a city or an airport, such as Chicago, "Portland, ME" or JFK',
      FARE_CITIES,
    ),
    inConsole: "the start of DOT's name for it, such as Chicago, or null for any",
    nullWord: 'any',
  },
  place: {
    ...name('An airport or a city.', PLACE_FORMS, PLACES),
    inConsole: 'a code such as JFK, several such as JFK+LGA, City, or City, Country',
    parse: parsePlace,
  },
  location: {
    ...name(
      'A point, a name in the city locations, an airport or a city.',
      'a name, or latitude,longitude in degrees (-90 to 90, -180 to 180)',
      LOCATIONS,
    ),
    inConsole: 'latitude,longitude in degrees, an airport code, City, or City, Country',
    parse(text) {
      const [, latitude, longitude] = COORDINATES.exec(text) ?? [];
      if (latitude === undefined) return parsePlace(text);
      const isOnGlobe = Math.abs(Number(latitude)) <= 90 && Math.abs(Number(longitude)) <= 180;
      return isOnGlobe ? `${latitude},${longitude}`.replaceAll('+', '') : undefined;
    },
  },
};
