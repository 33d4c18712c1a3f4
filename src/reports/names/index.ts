import { metroAreaWithCode } from './metro-areas.js';
import type { Vocabulary } from './vocabulary.js';

// Each is loaded when a name is looked up, which most runs never do.

export const COORDINATES = /^([-+]?\d+(?:\.\d+)?)\s*,\s*([-+]?\d+(?:\.\d+)?)$/;

function isAirportCode(value: string): boolean {
  return /^([A-Z0-9]{3}|\d{5})$/.test(value) && !metroAreaWithCode(value);
}

export const COUNTRIES: Vocabulary = {
  noun: 'country',
  isPlain: (value) => value.length > 3,
  resolve: async (question) => (await import('./countries.js')).resolveCountry(question),
};

export const STATES: Vocabulary = {
  noun: 'state',
  isPlain: (value) => value.length > 2,
  resolve: async (question) => (await import('./countries.js')).resolveState(question),
};

export const AIRLINES: Vocabulary = {
  noun: 'airline with routes',
  isPlain: () => true,
  resolve: async (question) => (await import('./carriers.js')).resolveAirline(question),
};

export const CARRIERS: Vocabulary = {
  noun: 'carrier',
  isPlain: (value) => value.length <= 2,
  resolve: async (question) => (await import('./carriers.js')).resolveCarrier(question),
};

export const ONE_AIRPORT: Vocabulary = {
  noun: 'airport',
  isPlain: isAirportCode,
  resolve: async (question) => (await import('./traffic-places.js')).resolveAirports(question, true),
};

export const AIRPORTS: Vocabulary = {
  noun: 'airport, city or market',
  isPlain: isAirportCode,
  resolve: async (question) => (await import('./traffic-places.js')).resolveAirports(question, false),
};

export const FARE_CITIES: Vocabulary = {
  noun: 'city with fares',
  isPlain: () => false,
  resolve: async (question) => (await import('./fare-cities.js')).resolveFareCity(question),
};

export const PLACES: Vocabulary = {
  noun: 'airport or city',
  isPlain: () => false,
  resolve: async (question) => (await import('./network-places.js')).resolvePlace(question, false),
};

export const LOCATIONS: Vocabulary = {
  noun: 'airport or city',
  isPlain: () => false,
  resolve: async (question) =>
    COORDINATES.test(question.value)
      ? { value: question.value, notes: [] }
      : (await import('./network-places.js')).resolvePlace(question, true),
};
