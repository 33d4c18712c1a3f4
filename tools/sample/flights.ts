import type { Month } from '../../src/schema/period.js';
import { AIRCRAFT, type Aircraft, type Airline, ROUTES, seededRandom } from './world.js';

export const EXPO_HEADER =
  'Year,Month,DayofMonth,DayOfWeek,DepTime,CRSDepTime,ArrTime,CRSArrTime,UniqueCarrier,FlightNum,TailNum,' +
  'ActualElapsedTime,CRSElapsedTime,AirTime,ArrDelay,DepDelay,Origin,Dest,Distance,TaxiIn,TaxiOut,Cancelled,' +
  'CancellationCode,Diverted,CarrierDelay,WeatherDelay,NASDelay,SecurityDelay,LateAircraftDelay';

export const TAILS_A_TYPE = 6;
const DOMESTIC = ROUTES.filter(({ origin, dest }) => origin.state && dest.state);

/** Real US registrations never start with N0. */
export function tailNumber(airline: Airline, aircraft: Aircraft, index: number): string {
  return `N0${AIRCRAFT.indexOf(aircraft)}${index}${airline.code}`;
}

function clock(minutes: number): number {
  const ofDay = ((minutes % 1440) + 1440) % 1440;
  return Math.floor(ofDay / 60) * 100 + (ofDay % 60) || 2400;
}

/** A delay in the order of the header's causes. Late aircraft count for more as the day goes on. */
function causesOf(late: number, storm: number, plannedMinute: number, turn: number): number[] {
  const weather = Math.min(storm, late);
  const lateAircraft = Math.floor(((late - weather) * (plannedMinute - 360)) / 1440);
  const rest = late - weather - lateAircraft;
  const security = turn % 97 === 0 ? rest : 0;
  const nas = Math.floor(((rest - security) * (turn % 5)) / 5);
  return [rest - security - nas, weather, nas, security, lateAircraft];
}

/** Invented flights in the Data Expo's layout, one day's lines at a time. */
export function* inventFlights({ year, month }: Month, flightsADay: number, seed = 1): Generator<string> {
  const random = seededRandom(seed * 100_003 + year * 12 + month);
  const below = (limit: number): number => Math.floor(random() * limit);
  for (let day = 1; day <= new Date(Date.UTC(year, month, 0)).getUTCDate(); day++) {
    const weekday = new Date(Date.UTC(year, month - 1, day)).getUTCDay() || 7;
    const stormAt = DOMESTIC[below(DOMESTIC.length)]?.origin;
    let lines = '';
    for (let number = 1; number <= flightsADay; number++) {
      const route = DOMESTIC[number % DOMESTIC.length];
      if (!route) continue;
      const { airline, origin, dest, miles, aircraft } = route;
      const planned = 360 + ((number * 185) % 960);
      const plannedMinutes = 40 + Math.round(miles / 8);
      const plannedArrival = planned + plannedMinutes + 60 * (dest.utcOffset - origin.utcOffset);
      const weather = [origin, dest].some((end) => end === stormAt) && random() < 0.5 ? 15 + below(70) : 0;
      const leftLate = weather + (random() < 0.1 + airline.id * 0.03 ? below(90) : below(12) - 7);
      const [taxiOut, taxiIn, airborne] = [
        9 + (origin.id % 9) + below(8),
        3 + (dest.id % 5) + below(5),
        plannedMinutes - 35 + below(16),
      ];
      const elapsed = taxiOut + airborne + taxiIn;
      const late = leftLate + elapsed - plannedMinutes;
      const isCancelled = random() < (weather > 0 ? 0.1 : 0.01);
      const flown = (value: number): number | string => (isCancelled ? 'NA' : value);
      const causes = causesOf(late, weather, planned, day + number).map((minutes) =>
        late >= 15 ? flown(minutes) : 'NA',
      );
      const fields = [
        ...[
          year,
          month,
          day,
          weekday,
          flown(clock(planned + leftLate)),
          clock(planned),
          flown(clock(plannedArrival + late)),
        ],
        ...[clock(plannedArrival), airline.code, number, tailNumber(airline, aircraft, below(TAILS_A_TYPE))],
        ...[
          flown(elapsed),
          plannedMinutes,
          flown(airborne),
          flown(late),
          flown(leftLate),
          origin.iata,
          dest.iata,
          miles,
        ],
        ...[
          flown(taxiIn),
          flown(taxiOut),
          Number(isCancelled),
          isCancelled ? (weather > 0 ? 'B' : 'A') : '',
          0,
          ...causes,
        ],
      ];
      lines += `${fields.join(',')}\n`;
    }
    yield lines;
  }
}
