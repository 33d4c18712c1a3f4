import { lines } from './files.js';

export const AIRPORT_IDS = { AAA: 90001, BBB: 90002, CCC: 90003, DDD: 90004 };
const ROUTES = Object.keys(AIRPORT_IDS).flatMap((ORIGIN, _, all) =>
  all
    .filter((DEST) => DEST !== ORIGIN)
    .map((DEST) => ({
      ORIGIN,
      DEST,
      ORIGIN_AIRPORT_ID: AIRPORT_IDS[ORIGIN],
      DEST_AIRPORT_ID: AIRPORT_IDS[DEST],
    })),
);

/** Whole numbers below a bound, the same ones every time. */
export function dice(seed: number) {
  let state = seed;
  return (bound: number) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return Math.floor((state / 2 ** 32) * bound);
  };
}

/** Invented flights of some days: several a day for each carrier and route, at times that carriers share. */
export function knownFlights(seed = 1, days = 6) {
  const roll = dice(seed);
  return Array.from({ length: days }, (_, day) => `2024-03-0${day + 1}`).flatMap((FL_DATE) =>
    ROUTES.flatMap((route, place) =>
      ['YY', 'ZZ'].flatMap((CARRIER) =>
        Array.from({ length: 1 + roll(4) }, (_, turn) => {
          const [CRS_DEP_TIME, DEP_DELAY] = [600 + turn * 400 + roll(3) * 100, roll(50)];
          const TAIL_NUM = `N${100 + place * 4 + turn}${CARRIER}`;
          return {
            FL_DATE,
            CARRIER,
            FL_NUM: 1 + place * 4 + turn,
            TAIL_NUM,
            ...route,
            CRS_DEP_TIME,
            DEP_TIME: CRS_DEP_TIME + DEP_DELAY,
            DEP_DELAY,
            ARR_DELAY: roll(2000) - 30,
          };
        }),
      ),
    ),
  );
}

/** Invented T-100 rows of some months, with one to three aircraft for each carrier and route. */
export function knownSegments(seed = 1) {
  const roll = dice(seed);
  return [10, 11, 12].flatMap((MONTH) =>
    ROUTES.flatMap((route) =>
      ['YY', 'ZZ'].flatMap((UNIQUE_CARRIER) =>
        Array.from({ length: 1 + roll(3) }, (_, type) => {
          const PASSENGERS = 1 + roll(50_000);
          return {
            YEAR: 2024,
            MONTH,
            UNIQUE_CARRIER,
            ...route,
            AIRCRAFT_TYPE: 612 + type,
            CLASS: 'F',
            PASSENGERS,
            SEATS: PASSENGERS + roll(9000),
          };
        }),
      ),
    ),
  );
}

export function csvOf(rows: object[], columns: string[]) {
  return lines(columns.join(), ...rows.map((row) => columns.map((name) => row[name]).join()));
}

export function sumOf(rows: object[], name: string) {
  return rows.reduce((sum, row) => sum + row[name], 0);
}

/** One row for each value of the `by` columns, with the sums of its passengers and seats. */
export function totalsOf(rows: object[], by: string[]) {
  const keyOf = (row) => by.map((name) => row[name]).join();
  return [...new Set(rows.map(keyOf))].map((key) => {
    const group = rows.filter((row) => keyOf(row) === key);
    return { ...group[0], PASSENGERS: sumOf(group, 'PASSENGERS'), SEATS: sumOf(group, 'SEATS') };
  });
}
