import { tableOf } from '../datasets/dataset.js';
import { openFlightsAirports } from '../datasets/openflights-airports.js';
import { weather } from '../datasets/weather.js';
import { STATIONS } from '../datasets/weather-stations.js';
import { columnsOf } from '../schema/table.js';
import { literals } from '../shared/sql.js';
import type { DerivedTable } from './derived-table.js';

/** With no METAR to say so, five-minute rows show by their number, and by the readings that they never have. */
const WITHOUT_FIVE_MINUTE_ROWS = `
  with marked as (
    select *, cast(observed_utc as date) as day, minute(observed_utc) as minute,
      minute % 5 = 0 and coalesce(temperature_f, dew_point_f, pressure_hpa) is null as is_bare
    from weather_reports where is_five_minute is not true
  ),
  crowded as (
    select station, day from marked where is_bare and is_five_minute is null
    group by station, day having count(distinct minute) >= 10 and count(*) > 2 * count(distinct hour(observed_utc))
  )
  select * from marked as m
  where not (is_bare and is_five_minute is null and exists (from crowded as c where c.station = m.station and c.day = m.day))`;

/**
 * The minute at which a station reports nearly every hour. Some report two or three times an hour: then it is
 * the one with the pressure, which only routine reports give, or else the last.
 */
function routineMinutes(span: string): string {
  return `
    select station, ${span}, arg_max(minute, (with_pressure * 2 > hours, minute)) as minute, max(hours) as hours
    from (
      select station, ${span}, minute, count(distinct observed_utc) as hours, count(pressure_hpa) as with_pressure
      from reports where not is_whole_hour group by station, ${span}, minute
      qualify hours >= 0.8 * max(hours) over (partition by station, ${span})
    )
    group by station, ${span}`;
}

/** A day with fewer routine reports goes by its month. */
const HOURS_THAT_SHOW_THE_MINUTE = 12;

function last(column: string): string {
  return `arg_max(${column}, (observed_utc, ${column})) as ${column}`;
}

export const WEATHER: DerivedTable = {
  name: 'weather',
  description:
    "One row for each airport and UTC hour. An hour takes the reports after the station's previous routine report, " +
    'up to its own: that of 14:51 is hour 14. Five-minute rows are left out.',
  period: 'month',
  columns: columnsOf({
    airport_code: ['varchar', "Airport code; the station's own if no airport is known for it."],
    hour_utc: ['timestamp', 'Start of the hour.'],
    station: ['varchar', 'The station that reported.'],
    temperature_f: ['double', 'The last temperature, in °F.'],
    dew_point_f: ['double', 'The last dew point, in °F.'],
    humidity_pct: ['double', 'The last relative humidity.'],
    wind_direction_deg: ['integer', 'The last direction that the wind came from, in degrees from north.'],
    wind_mph: ['double', 'The greatest wind, in miles an hour.'],
    gust_mph: ['double', 'The greatest gust, in miles an hour.'],
    precipitation_in: ['double', 'Inches of rain or melted snow; a trace is 0. Hours can be summed.'],
    visibility_mi: ['double', 'The least visibility, in statute miles.'],
    pressure_hpa: ['double', 'The last pressure at sea level, in hectopascals.'],
    weather_codes: ['varchar', "All of the hour's METAR codes for present weather, such as `-RA BR`."],
    condition: [
      'varchar',
      'The first that fits: `low visibility` (under 3 miles), `freezing precipitation` (any, at 32 °F or less), ' +
        '`precipitation`, `strong wind` (wind or gust of 30 mph or more), `fair`.',
    ],
    reports: ['integer', 'Rows of `weather_reports` that it is made from.'],
  }),
  from: [tableOf(weather)],
  helpedBy: [tableOf(openFlightsAirports)],
  spillsOver: true,
  query: `
    with reports as materialized (${WITHOUT_FIVE_MINUTE_ROWS}),
    of_day as (select * from (${routineMinutes('day')}) where hours >= ${HOURS_THAT_SHOW_THE_MINUTE}),
    of_month as (${routineMinutes('month')}),
    placed as (
      select r.*, date_trunc('hour', observed_utc)
        + to_hours(if(not is_whole_hour and r.minute > coalesce(d.minute, m.minute), 1, 0)) as hour_utc
      from reports as r
      left join of_day as d on d.station = r.station and d.day = r.day
      left join of_month as m on m.station = r.station and m.month = r.month
    ),
    hours as (
      select station, is_whole_hour, hour_utc, count(*) as reports,
        ${['temperature_f', 'dew_point_f', 'humidity_pct', 'wind_direction_deg', 'pressure_hpa'].map(last).join(', ')},
        max(wind_mph) as wind_mph, max(gust_mph) as gust_mph, max(precipitation_in) as precipitation_in,
        min(visibility_mi) as visibility_mi,
        array_to_string(list_sort(list_distinct(split(string_agg(weather_codes, ' '), ' '))), ' ') as weather_codes
      from placed semi join this_period as p on p.year = year(hour_utc) and p.month = month(hour_utc)
      group by station, is_whole_hour, hour_utc
    ),
    matches as (
      select station, arg_min(airport_code, (preference, airport_code)) as airport_code
      from (
        select unnest([${literals([...STATIONS.values()])}]) as station,
          unnest([${literals([...STATIONS.keys()])}]) as airport_code, 1 as preference
        union all
        select regexp_replace(icao, '^K', ''), iata, 2 from airports where is_airport and strlen(icao) = 4 and iata is not null
      )
      group by station
    )
    select h.*, coalesce(if(is_whole_hour, null, m.airport_code), h.station) as airport,
      case
        when visibility_mi < 3 then 'low visibility'
        when precipitation_in > 0 and temperature_f <= 32 then 'freezing precipitation'
        when precipitation_in > 0 then 'precipitation'
        when wind_mph >= 30 or gust_mph >= 30 then 'strong wind'
        else 'fair'
      end as condition, airport as airport_code
    from hours as h left join matches as m using (station)
    qualify row_number() over (partition by airport, hour_utc order by is_whole_hour, h.reports desc, h.station) = 1
    order by airport, hour_utc`,
};
