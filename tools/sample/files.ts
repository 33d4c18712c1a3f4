import Papa from 'papaparse';
import { inventCityFares, inventFares } from './fares.js';
import { EXPO_HEADER, inventFlights, TAILS_A_TYPE, tailNumber } from './flights.js';
import { inventWeather } from './weather.js';
import {
  AIRCRAFT,
  AIRLINES,
  AIRPORTS,
  type Airport,
  btsId,
  COUNTRIES,
  marketId,
  marketName,
  ROUTES,
  ROUTES_A_YEAR_EARLIER,
  type Route,
  seededRandom,
} from './world.js';

type Cell = string | number;

const YEAR = 2024;
const US_AIRPORTS = AIRPORTS.filter(({ state }) => state);
const US_AIRLINES = AIRLINES.filter(({ country }) => country === 'United States');

function csv(header: string, rows: Cell[][]): string {
  return `${header}${header && '\n'}${Papa.unparse(rows, { newline: '\n' })}\n`;
}

/** OpenFlights quotes all text but its `\N`. */
function dat(rows: Cell[][]): string {
  return `${Papa.unparse(rows, { newline: '\n', quotes: (value) => typeof value === 'string' && value !== '\\N' })}\n`;
}

const isoOf = ({ country }: Airport): string => COUNTRIES.find(([name]) => name === country)?.[1] ?? '';

/** `demand` scales the passengers, so that one year differs from the next. */
function segments(year: number, flown: Route[], demand: number): string {
  const random = seededRandom(7 + YEAR - year);
  const rows = flown
    .filter(({ origin, dest }) => origin.state || dest.state)
    .flatMap(({ airline, origin, dest, miles, aircraft }) =>
      Array.from({ length: 12 }, (_, index): Cell[] => {
        const departures = 30 + ((origin.id * dest.id * airline.id) % 9) * 22;
        const seats = departures * aircraft.seats;
        const end = (airport: Airport): Cell[] => [
          btsId(airport),
          marketId(airport),
          airport.iata,
          isoOf(airport),
        ];
        const passengers = Math.round(
          demand * seats * (0.66 + 0.2 * random() + 0.08 * Math.sin((index * Math.PI) / 11)),
        );
        return [
          departures,
          seats,
          passengers,
          miles,
          airline.code,
          airline.name,
          ...end(origin),
          ...end(dest),
          aircraft.code,
          year,
          index + 1,
          'F',
        ];
      }),
    );
  const end = (name: string): string => `${name}_AIRPORT_ID,${name}_CITY_MARKET_ID,${name},${name}_COUNTRY`;
  const header = `DEPARTURES_PERFORMED,SEATS,PASSENGERS,DISTANCE,UNIQUE_CARRIER,UNIQUE_CARRIER_NAME,${end('ORIGIN')},${end('DEST')}`;
  return csv(`${header},AIRCRAFT_TYPE,YEAR,MONTH,CLASS`, rows);
}

function routes(): string {
  const rows = ROUTES.flatMap(({ airline, origin, dest, aircraft, miles }, index): Cell[][] => {
    const rest = [origin.iata, origin.id, dest.iata, dest.id];
    const partner = AIRLINES[airline.id % AIRLINES.length];
    const own = [airline.code, airline.id, ...rest, '', miles > 5800 ? 1 : 0, aircraft.code];
    return partner && index % 7 === 3
      ? [own, [partner.code, partner.id, ...rest, 'Y', 0, aircraft.code]]
      : [own];
  });
  return csv('', rows);
}

/** Each file's text, by name. Those whose name starts with "invented" are labelled so wherever they are shown. */
export function sampleFiles(): Record<string, string> {
  const flights = [1, 2, 3].flatMap((month) => [...inventFlights({ year: YEAR, month }, 92)]);
  const flightsCsv = `${EXPO_HEADER}\n${flights.join('')}`;
  return {
    'airports.dat': dat(
      AIRPORTS.map((a) => [
        a.id,
        a.name,
        a.city,
        a.country,
        a.iata,
        a.icao,
        a.latitude,
        a.longitude,
        a.altitudeFt,
        a.utcOffset,
        a.dst,
        a.timezone,
        'airport',
        'User',
      ]),
    ),
    'countries.dat': dat(COUNTRIES),
    'cities.csv': 'Boulder,-105.27_40.01\nEvanston,-87.69_42.05\n',
    'airports.csv': csv(
      'iata,airport,city,state,country,lat,long',
      US_AIRPORTS.map((a) => [a.iata, a.name, a.city, a.state, 'USA', a.latitude, a.longitude]),
    ),
    'invented-airlines.dat': dat(
      AIRLINES.map(({ id, name, code, country }) => [
        id,
        name,
        '\\N',
        code,
        `XX${id}`,
        name.split(' ')[0]?.toUpperCase() ?? '',
        country,
        'Y',
      ]),
    ),
    'invented-routes.dat': routes(),
    'invented-planes.dat': dat(AIRCRAFT.map(({ model, code }) => [`Invented ${model}`, code, `X${code}`])),
    'invented-t100-segment.csv': segments(YEAR, ROUTES, 1),
    'invented-t100-year-before.csv': segments(YEAR - 1, ROUTES_A_YEAR_EARLIER, 0.94),
    'invented-master-coordinate.csv': csv(
      'AIRPORT_SEQ_ID,AIRPORT_ID,AIRPORT,DISPLAY_AIRPORT_NAME,AIRPORT_COUNTRY_CODE_ISO,CITY_MARKET_ID,DISPLAY_CITY_MARKET_NAME_FULL,LATITUDE,LONGITUDE,AIRPORT_IS_CLOSED,AIRPORT_IS_LATEST',
      AIRPORTS.map((a) => [
        btsId(a) * 100 + 1,
        btsId(a),
        a.iata,
        a.name,
        isoOf(a),
        marketId(a),
        marketName(a),
        a.latitude,
        a.longitude,
        0,
        1,
      ]),
    ),
    'invented-aircraft-types.csv': csv(
      'AC_TYPEID,MANUFACTURER,LONG_NAME',
      AIRCRAFT.map(({ code, manufacturer, model }) => [code, manufacturer, model]),
    ),
    'invented-flights.csv.gz': flightsCsv,
    'invented-weather.csv.gz': inventWeather(flightsCsv),
    'invented-db1b-market.csv.gz': inventFares(YEAR),
    'invented-airfare-table-1.csv': inventCityFares(YEAR),
    'invented-carriers.csv': csv(
      'Code,Description',
      AIRLINES.map(({ code, name }) => [code, name]),
    ),
    'invented-plane-data.csv': csv(
      'tailnum,type,manufacturer,issue_date,model,status,aircraft_type,engine_type,year',
      US_AIRLINES.flatMap((airline) =>
        AIRCRAFT.flatMap((aircraft) =>
          Array.from({ length: TAILS_A_TYPE }, (_, index): Cell[] => [
            ...[
              tailNumber(airline, aircraft, index),
              'Corporation',
              aircraft.manufacturer,
              `03/15/${2010 + index}`,
            ],
            ...[aircraft.model, 'Valid', 'Fixed Wing Multi-Engine', 'Turbo-Fan', 2010 + index],
          ]),
        ),
      ),
    ),
    'invented-ACFTREF.txt': csv(
      'CODE,MFR,MODEL,TYPE-ACFT,TYPE-ENG,AC-CAT,BUILD-CERT-IND,NO-ENG,NO-SEATS,AC-WEIGHT,SPEED,',
      AIRCRAFT.map(({ code, manufacturer, model, seats }) => [
        `9999${code}`,
        manufacturer,
        model,
        5,
        5,
        1,
        0,
        '02',
        String(seats).padStart(3, '0'),
        'CLASS 3',
        '0000',
        '',
      ]),
    ),
  };
}
