import { tableOf } from '../datasets/dataset.js';
import { onTime } from '../datasets/on-time.js';
import { type Column, columnsOf } from '../schema/table.js';
import { countOf } from '../shared/sql.js';
import type { DerivedTable } from './derived-table.js';

// These are three tables because Athena reads a small file whole, whichever of its columns a query needs.
// A count that some of its flights' files do not record is null, so that no sum passes a part for the whole.

const FLIGHTS = tableOf(onTime);
const CAUSES = ['carrier', 'weather', 'nas', 'security', 'late_aircraft'];

const ROUTE = columnsOf({
  carrier_code: ['varchar', 'BTS unique carrier code.'],
  origin: ['varchar', 'Code of the departure airport.'],
  dest: ['varchar', 'Code of the arrival airport.'],
});

const COUNTS = columnsOf({
  flights: ['integer', 'Scheduled flights.'],
  cancelled: ['integer', 'Of those, cancelled; missing unless every flight says.'],
  diverted: ['integer', 'Of those, diverted; missing unless every flight says.'],
});

const COUNTS_SQL = `count(*) as flights,
  if(count(f.cancelled) = count(*), ${countOf('f.cancelled')}, null) as cancelled,
  if(count(f.diverted) = count(*), ${countOf('f.diverted')}, null) as diverted`;

const ARRIVALS_ARE_RECORDED = 'bool_and(arrival_recorded) and (select count(arrived_late) > 0 from flights)';

const PUNCTUALITY = columnsOf({
  on_time: ['integer', 'Arrived less than 15 minutes late; missing unless the files record arrivals.'],
  departure_delays: ['integer', 'Flights that were not cancelled and have a departure delay.'],
  departure_delay_min: ['integer', 'The sum of those delays.'],
  arrival_delays: ['integer', 'Flights that were not cancelled and have an arrival delay.'],
  arrival_delay_min: ['integer', 'The sum of those delays.'],
});

function delaySql(end: 'departure' | 'arrival'): string {
  const delay = `if(f.cancelled, null, f.${end}_delay_min)`;
  return `count(${delay}) as ${end}_delays, coalesce(sum(${delay}), 0) as ${end}_delay_min`;
}

export const FLIGHT_TIME_TOTALS: DerivedTable = {
  name: 'flight_time_totals',
  description:
    "Each month's flights by carrier and route, counted twice: once by `hour` and once by `weekday`. " +
    'Take the rows in which one of the two is not missing.',
  period: 'month',
  columns: [
    ...ROUTE,
    ...columnsOf({
      hour: ['integer', 'Local hour of the scheduled departure, 0 to 23.'],
      weekday: ['integer', 'Monday is 1, Sunday 7.'],
    }),
    ...COUNTS,
    ...PUNCTUALITY,
  ],
  from: [FLIGHTS],
  query: `
    select carrier_code, origin, dest, scheduled_departure_hhmm // 100 as hour, day_of_week as weekday, ${COUNTS_SQL},
      if(${ARRIVALS_ARE_RECORDED}, count(if(not arrived_late and f.cancelled is not true, 1, null)), null) as on_time,
      ${delaySql('departure')}, ${delaySql('arrival')}
    from flights as f
    group by carrier_code, origin, dest, grouping sets ((hour), (weekday))
    having hour is not null or weekday is not null
    order by weekday is null, origin, dest, carrier_code, hour, weekday`,
};

function totalSql({ name }: Column): string {
  return `if(count(t.${name}) = count(*), sum(t.${name}), null) as ${name}`;
}

export const FLIGHT_TOTALS: DerivedTable = {
  name: 'flight_totals',
  description: "Each month's flights and their punctuality, by carrier and route.",
  period: 'month',
  columns: [...ROUTE, ...COUNTS, ...PUNCTUALITY],
  from: [FLIGHT_TIME_TOTALS],
  counts: { table: FLIGHTS.name, column: 'flights' },
  // Every flight has a weekday, and these rows are an eighth as many as the flights.
  query: `
    select carrier_code, origin, dest, ${[...COUNTS, ...PUNCTUALITY].map(totalSql).join(', ')}
    from flight_time_totals as t where weekday is not null
    group by carrier_code, origin, dest order by origin, dest, carrier_code`,
};

function causeColumns(cause: string): Column[] {
  return columnsOf({
    [`${cause}_flights`]: [
      'double',
      `The sum of \`${cause}_delay_min\` over the arrival delay, of the late flights.`,
    ],
    [`${cause}_min`]: [
      'integer',
      `The sum of their \`${cause}_delay_min\`; missing where it is not recorded.`,
    ],
  });
}

/** A stray late flight without causes, in a file that has them, must not blank its whole group. */
function causeSql(cause: string): string {
  const minutes = `${cause}_delay_min`;
  const isRecorded = `bool_and(weather_delay_recorded or ${minutes} is not null)`;
  return `${isRecorded} as has_${cause}, sum(${minutes}) as ${cause}_min, sum(${minutes} / arrival_delay_min) as ${cause}_flights`;
}

function recordedCauseSql(cause: string): string {
  const isRecorded = `t.has_arrivals and has_${cause} is not false and month_has_${cause}`;
  return `if(${isRecorded}, coalesce(${cause}_min, 0), null) as ${cause}_min,
    if(${isRecorded} and has_delays is not false, coalesce(${cause}_flights, 0), null) as ${cause}_flights`;
}

export const DELAY_CAUSE_TOTALS: DerivedTable = {
  name: 'delay_cause_totals',
  description: "Each month's late flights and their causes, by carrier and route.",
  period: 'month',
  columns: [
    ...ROUTE,
    ...COUNTS,
    ...columnsOf({
      late_flights: ['integer', 'Arrived 15 minutes late or more; missing unless the files record arrivals.'],
      delay_min: ['integer', 'The sum of their arrival delays.'],
    }),
    ...CAUSES.flatMap(causeColumns),
  ],
  from: [FLIGHTS],
  helpedBy: [FLIGHT_TOTALS],
  query: `
    with recorded as (
      select ${CAUSES.map((cause) => `count(${cause}_delay_min) > 0 as month_has_${cause}`).join(', ')} from flights
    ),
    late as (
      select carrier_code, origin, dest, count(*) as late_flights, sum(arrival_delay_min) as delay_min,
        count(arrival_delay_min) = count(*) as has_delays, ${CAUSES.map(causeSql).join(', ')}
      from flights where arrived_late and cancelled is not true
      group by carrier_code, origin, dest
    )
    select t.carrier_code, t.origin, t.dest, t.flights, t.cancelled, t.diverted,
      if(t.has_arrivals, coalesce(late_flights, 0), null) as late_flights,
      if(t.has_arrivals and has_delays is not false, coalesce(delay_min, 0), null) as delay_min,
      ${CAUSES.map(recordedCauseSql).join(', ')}
    from (select *, on_time is not null as has_arrivals from flight_totals) as t
    left join late on late.carrier_code is not distinct from t.carrier_code and late.origin = t.origin and late.dest = t.dest
    cross join recorded
    order by t.origin, t.dest, t.carrier_code`,
};
