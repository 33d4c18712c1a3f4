import type { Table } from '../schema/table.js';
import { literals } from '../shared/sql.js';
import type { Field } from './dataset.js';
import type { RowCheck } from './quality-checks.js';

/** The derived table of `airport_code` and `timezone`. */
export const ZONES_TABLE = 'airport_zones';

const DESCRIPTIONS = {
  scheduled_departure_utc: "Scheduled departure in UTC; missing unless a look-up has the origin's time zone.",
  departure_utc: 'Departure in UTC: the scheduled one plus the delay.',
  scheduled_arrival_utc:
    'Scheduled arrival in UTC: the scheduled departure plus the scheduled minutes, or else the next time that its clock shows at the destination.',
  arrival_utc: 'Arrival in UTC: the scheduled one plus the delay.',
};

export const UTC_TIMES = Object.keys(DESCRIPTIONS);

/** No file has them, so they need no `since`: `withUtcTimes` fills them in for the rows of any release. */
export const UTC_TIME_FIELDS: Field[] = Object.entries(DESCRIPTIONS).map(([name, description]) => ({
  name,
  type: 'timestamp',
  description,
  compute: 'cast(null as timestamp)',
}));

export function hasUtcTimes({ columns }: Table): boolean {
  return columns.some(({ name }) => UTC_TIMES.includes(name));
}

export const AIRPORTS_WITHOUT_ZONE: RowCheck = {
  finding: 'rows with an airport that has no time zone; a flight from it has no UTC times',
  against: ZONES_TABLE,
  sql: `
    select if(a.airport_code is null, t.origin, t.dest) as example, sum(t.n) as n
    from (select origin, dest, count(*) as n from flights group by origin, dest) as t
    left join ${ZONES_TABLE} as a on a.airport_code = t.origin
    left join ${ZONES_TABLE} as b on b.airport_code = t.dest
    where a.airport_code is null or b.airport_code is null group by 1`,
};

/** Nearly all flights leave from these. Any other zone is as right, only slower. */
const USUAL_ZONES = [
  ...['New_York', 'Chicago', 'Denver', 'Phoenix', 'Los_Angeles', 'Anchorage', 'Detroit', 'Boise'],
  ...['Indiana/Indianapolis', 'Puerto_Rico', 'St_Thomas'],
]
  .map((city) => `America/${city}`)
  .concat('Pacific/Honolulu');

/** Times are counted in minutes from 1970 until the last step, as whole numbers are quickest. */
function asTimestamp(minutes: string): string {
  return `make_timestamp((${minutes}) * 60000000)`;
}

/** A local time that happens twice is the later, and one that is skipped keeps the offset from before. */
function toUtc(zone: string, local: string): string {
  return `epoch_ms(timezone(${zone}, ${asTimestamp(local)})) // 60000`;
}

function minuteOfDay(hhmm: string): string {
  return `(${hhmm} - ${hhmm} // 100 * 40)`;
}

/**
 * The usual zones' offsets on the days of some years, which spare asking the zone database for each row.
 * `on_day` is null if the clocks change that day, and `around_day` if they change within a long flight of it.
 */
export function offsetsSql([first, last]: [number, number]): string {
  return `
    with midnights as (
      select timezone, place, day, day * 1440 - ${toUtc('timezone', 'day * 1440')} as ahead
      from unnest([${literals(USUAL_ZONES)}]) with ordinality as zones(timezone, place),
        range(date '${first}-01-01' - date '1970-01-01' - 2, date '${last}-12-31' - date '1970-01-01' + 5) as days(day)
    )
    select cast(day * ${USUAL_ZONES.length} + place as integer) as zone_day,
      if(lead(ahead) over later = ahead, ahead, null) as on_day,
      if(count(*) over near = 7 and min(ahead) over near = max(ahead) over near, ahead, null) as around_day
    from midnights
    window later as (partition by place order by day), near as (later rows between 2 preceding and 4 following)`;
}

export const NO_OFFSETS = 'select 0 as zone_day, 0 as on_day, 0 as around_day where false';

/** The zone and the known offset at one end of each flight. */
function joinsFor(end: string, code: string, zones: string, offsets: string): string {
  return `
    left join (
      select *, list_position([${literals(USUAL_ZONES)}], timezone) as place from (${zones})
    ) as ${end}_zone on ${end}_zone.airport_code = ${code}
    left join (${offsets}) as ${end}_offset
      on ${end}_offset.zone_day = cast(flight.epoch_day as integer) * ${USUAL_ZONES.length} + ${end}_zone.place`;
}

/**
 * No flight takes 20 hours. A clock that would make one was published a little before the departure,
 * and the arrival delay counts from there.
 */
const MOST_MINUTES_EARLY = 240;

/** The next time that the destination's clocks show the scheduled arrival. */
function nextArrival(): string {
  const after = `(leaves - ${MOST_MINUTES_EARLY})`;
  // Some carriers write 2400 and no minutes for a diverted flight, whatever its schedule was.
  const isPlaceholder = 'diverted and scheduled_arrival_hhmm = 0';
  const clock = minuteOfDay('scheduled_arrival_hhmm');
  const localDay = `(cast(timezone(dest_zone, make_timestamptz(${after} * 60000000)) as date) - date '1970-01-01')`;
  const [sameDay, nextDay] = [0, 1].map((days) =>
    toUtc('dest_zone', `(${localDay} + ${days}) * 1440 + ${clock}`),
  );
  return `case
    when dest_zone is null or ${isPlaceholder} then null
    when dest_ahead is not null then ${after} + 1440 - ((${after} + dest_ahead - ${clock}) % 1440 + 1440) % 1440
    when ${sameDay} > ${after} then ${sameDay}
    else ${nextDay} end`;
}

/**
 * DuckDB's SQL for flights with their UTC times worked out anew. The scheduled departure is the only clock that is
 * converted: carriers report others that never existed on the night of a change. The rest follow from minutes.
 */
export function withUtcTimes(flights: string, zones: string, offsets: string): string {
  // An earlier release did not keep the day, and BTS writes midnight only as the 2400 that ends one.
  const daysLater = 'coalesce(scheduled_departure_day_offset, cast(scheduled_departure_hhmm = 0 as integer))';
  const local = `(epoch_day + ${daysLater}) * 1440 + ${minuteOfDay('scheduled_departure_hhmm')}`;
  const departures = `
    select flight.*, dest_zone.timezone as dest_zone, dest_offset.around_day as dest_ahead,
      case
        when ${daysLater} = 0 and origin_offset.on_day is not null then ${local} - origin_offset.on_day
        else ${toUtc('origin_zone.timezone', local)}
      end as leaves
    from (select *, flight_date - date '1970-01-01' as epoch_day from (${flights})) as flight
    ${joinsFor('origin', 'flight.origin', zones, offsets)}
    ${joinsFor('dest', 'if(flight.scheduled_elapsed_min is null, flight.dest, null)', zones, offsets)}`;
  const arrivals = `
    select *, if(scheduled_elapsed_min is null, ${nextArrival()}, leaves + scheduled_elapsed_min) as arrives
    from (${departures})`;
  return `
    select * exclude (epoch_day, dest_zone, dest_ahead, leaves, arrives) replace (
      ${asTimestamp('leaves')} as scheduled_departure_utc,
      ${asTimestamp('leaves + departure_delay_min')} as departure_utc,
      ${asTimestamp('arrives')} as scheduled_arrival_utc,
      ${asTimestamp('arrives + arrival_delay_min')} as arrival_utc)
    from (${arrivals})`;
}
