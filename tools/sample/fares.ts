import Papa from 'papaparse';
import { groupedBy } from '../../src/shared/collections.js';
import {
  type Airport,
  marketId,
  marketName,
  milesBetween,
  ROUTES,
  ROUTES_A_YEAR_EARLIER,
  type Route,
  seededRandom,
} from './world.js';

interface Journey {
  year: number;
  quarter: number;
  origin: Airport;
  dest: Airport;
  coupons: number;
  carrier: string;
  passengers: number;
  fare: number;
  isBulk: boolean;
}

const TICKETS_A_ROUTE = 3;
/** One in this many of the possible connections is sold. */
const CONNECTIONS_SOLD = 9;
const FIRST_YEAR = 2023;
const AWARD_FARE = 5.6;
const DAYS_A_QUARTER = 91;

/** Fares rise with distance and over time, and fall where airlines compete. */
function journeysOf(year: number, quarter: number, flown: Route[]): Journey[] {
  const random = seededRandom(year * 4 + quarter);
  const routes = flown.filter(({ origin, dest }) => origin.state && dest.state);
  const connections = routes
    .flatMap((first) =>
      routes
        .filter(({ origin, dest }) => origin === first.dest && dest.city !== first.origin.city)
        .map((second) => [first, second]),
    )
    .filter((_, index) => index % CONNECTIONS_SOLD === 0);
  const nonStops = routes.flatMap((route) => Array.from({ length: TICKETS_A_ROUTE }, () => [route]));
  return [...nonStops, ...connections].map((legs): Journey => {
    const [{ origin, airline }, { dest, airline: last }] = [legs[0], legs.at(-1)] as [Route, Route];
    const rivals = routes.filter(
      (route) => route.origin.city === origin.city && route.dest.city === dest.city,
    );
    const level =
      1 + 0.04 * (year - FIRST_YEAR) + (quarter === 2 ? 0.06 : 0) - 0.14 * rivals.length - 0.02 * airline.id;
    const fare = (120 + 0.11 * milesBetween(origin, dest)) * level * (0.85 + 0.5 * random());
    const isAward = random() < 0.04;
    const demand = legs.length === 1 && !isAward ? 40 + ((origin.id * dest.id * airline.id) % 9) * 30 : 6;
    return {
      year,
      quarter,
      origin,
      dest,
      coupons: legs.length,
      carrier: airline === last ? airline.code : '99',
      passengers: Math.ceil(demand * (0.5 + random())),
      fare: isAward ? AWARD_FARE : Math.round(fare * 100) / 100,
      isBulk: random() < 0.01,
    };
  });
}

/** The quarters of a year and of the one before. */
function twoYearsTo(year: number): Journey[] {
  return [1, 2, 3, 4, 5, 6, 7, 8].flatMap((number) =>
    number > 4 ? journeysOf(year, number - 4, ROUTES) : journeysOf(year - 1, number, ROUTES_A_YEAR_EARLIER),
  );
}

function csv(rows: object[]): string {
  return `${Papa.unparse(rows, { newline: '\n' })}\n`;
}

/** DB1B Market, as a selection from BTS's form. */
export function inventFares(year: number): string {
  const ofYear = twoYearsTo(year).filter((journey) => journey.year === year);
  return csv(
    ofYear.map((journey, index) => ({
      MKT_ID: index + 1,
      MARKET_COUPONS: journey.coupons,
      YEAR: journey.year,
      QUARTER: journey.quarter,
      ORIGIN: journey.origin.iata,
      DEST: journey.dest.iata,
      TICKET_CARRIER: journey.carrier,
      BULK_FARE: Number(journey.isBulk),
      PASSENGERS: journey.passengers,
      MARKET_FARE: journey.fare.toFixed(2),
      NONSTOP_MILES: milesBetween(journey.origin, journey.dest),
    })),
  );
}

function passengersOf(journeys: Journey[]): number {
  return journeys.reduce((sum, { passengers }) => sum + passengers, 0);
}

function meanFare(journeys: Journey[]): string {
  const paid = journeys.reduce((sum, { passengers, fare }) => sum + passengers * fare, 0);
  return `$${(paid / passengersOf(journeys)).toFixed(2)}`;
}

function endsOf({ origin, dest }: Journey): [Airport, Airport] {
  return marketName(origin) < marketName(dest) ? [origin, dest] : [dest, origin];
}

/** Table 1 of the Consumer Airfare Report, summed from the same journeys, for the last five quarters. */
export function inventCityFares(year: number): string {
  const counted = twoYearsTo(year).filter(
    (journey) =>
      (journey.year === year || journey.quarter === 4) &&
      journey.coupons === 1 &&
      journey.fare > AWARD_FARE &&
      endsOf(journey).every(({ state }) => state !== 'AK' && state !== 'HI'),
  );
  const pairs = groupedBy(counted, (journey) =>
    [journey.year, journey.quarter, ...endsOf(journey).map(marketId)].join(),
  );
  return csv(
    [...pairs.values()].map((journeys) => {
      const first = journeys[0] as Journey;
      const [one, other] = endsOf(first);
      const [largest = []] = [...groupedBy(journeys, ({ carrier }) => carrier).values()].sort(
        (a, b) => passengersOf(b) - passengersOf(a),
      );
      return {
        Year: first.year,
        quarter: first.quarter,
        citymarketid_1: marketId(one),
        citymarketid_2: marketId(other),
        city1: marketName(one),
        city2: marketName(other),
        nsmiles: milesBetween(one, other),
        passengers: Math.round((10 * passengersOf(journeys)) / DAYS_A_QUARTER),
        fare: meanFare(journeys),
        carrier_lg: largest[0]?.carrier,
        large_ms: (passengersOf(largest) / passengersOf(journeys)).toFixed(4),
        fare_lg: meanFare(largest),
      };
    }),
  );
}
