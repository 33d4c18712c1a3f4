import { allCountries } from 'country-region-data';
import { alpha2ToAlpha3, getNames, registerLocale } from 'i18n-iso-countries/index.js';
import { squashed } from './vocabulary.js';

// The package's own entry point would load eighty languages.
registerLocale(require('i18n-iso-countries/langs/en.json'));

/** Everyday names that neither package has, and the older names that OpenFlights and BTS still use. */
const OTHER_NAMES: Record<string, string[]> = {
  AE: ['Emirates'],
  BA: ['Bosnia'],
  BN: ['Brunei'],
  CD: ['Congo (Kinshasa)', 'DR Congo', 'DRC', 'Zaire'],
  CG: ['Congo (Brazzaville)'],
  CV: ['Cabo Verde'],
  FK: ['Falkland Islands', 'Falklands'],
  FM: ['Micronesia'],
  GB: ['Britain', 'England', 'Scotland', 'Wales', 'Northern Ireland'],
  KP: ['DPRK'],
  KR: ['Korea'],
  LA: ['Laos'],
  MD: ['Moldova'],
  MK: ['Macedonia'],
  MM: ['Burma'],
  MO: ['Macau'],
  NL: ['Holland'],
  PS: ['West Bank'],
  SJ: ['Svalbard'],
  SY: ['Syria'],
  SZ: ['Swaziland'],
  TL: ['East Timor'],
  US: ['America'],
  VG: ['British Virgin Islands'],
  VI: ['Virgin Islands', 'US Virgin Islands'],
  VN: ['Viet Nam'],
};

function keyOf(name: string): string {
  return squashed(name.replace(/^the /i, '').replaceAll('&', ' and '));
}

function indexOf(pairs: [name: string, code: string][]): Map<string, string[]> {
  const index = new Map<string, string[]>();
  for (const [name, code] of pairs)
    index.set(keyOf(name), [...new Set([...(index.get(keyOf(name)) ?? []), code])]);
  return index;
}

const COUNTRIES = indexOf([
  ...Object.entries(getNames('en', { select: 'all' })).flatMap(([code, names]) =>
    [code, alpha2ToAlpha3(code) ?? code, ...names, ...(OTHER_NAMES[code] ?? [])].map(
      (name): [string, string] => [name, code],
    ),
  ),
  ...allCountries.map(([name, code]): [string, string] => [name, code]),
]);

/** The countries whose people write a state or province after a city. */
const FEDERATIONS = ['US', 'CA', 'AU'];

const STATES = indexOf([
  ...allCountries
    .filter(([, country]) => FEDERATIONS.includes(country))
    .flatMap(([, country, states]) =>
      states.flatMap((state) => state.map((name): [string, string] => [name, `${country}-${state[1]}`])),
    ),
  ['Washington DC', 'US-DC'],
  ['United States Virgin Islands', 'US-VI'],
  ['US Virgin Islands', 'US-VI'],
  ['Commonwealth of the Northern Mariana Islands', 'US-MP'],
]);

/** The ISO codes of the countries that have this code or name. "Congo" has two. */
export function countriesCalled(name: string): string[] {
  return COUNTRIES.get(keyOf(name)) ?? [];
}

/** Codes such as `US-ME` of the states and provinces that have this code or name. */
export function statesCalled(name: string): string[] {
  return STATES.get(keyOf(name)) ?? [];
}

export function usStatesCalled(name: string): string[] {
  return statesCalled(name).filter((code) => code.startsWith('US-'));
}

/** What a word after a city can stand for. Only US airports have a known state; elsewhere its country must do. */
export function regionsCalled(name: string): string[] {
  const states = statesCalled(name).map((code) => (code.startsWith('US-') ? code : code.slice(0, 2)));
  return [...states, ...countriesCalled(name)];
}
