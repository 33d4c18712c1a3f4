import { columnsOf, type Table } from '../schema/table.js';
import { foldSql } from '../shared/text.js';
import { code, TRAFFIC_YEARS, text, whole } from './common.js';
import type { Dataset, Field } from './dataset.js';

const PORTAL = 'https://data.transportation.gov';
const TABLE_1 = '4f3n-jbg2';

/** Table 1 has 1,000 pairs a quarter and a few ties. Table 6, with the same columns, has about 6,000. */
const MOST_PAIRS = 1100;

const NUMBER = String.raw`(-?\d+(?:\.\d+)?)`;
/** The portal writes a position in either way, the first after the city's name and a line break. */
const LATITUDE_FIRST = String.raw`\s*\(${NUMBER}, *${NUMBER}\)$`;
const AS_POINT = String.raw`^POINT *\(${NUMBER} ${NUMBER}\)$`;

function city(end: 1 | 2): Field[] {
  return [
    whole(`market_id_${end}`, `BTS id of the city market \`city_${end}\`.`, [`city market id ${end}`]),
    text(`city_${end}`, `${end === 1 ? 'One' : 'The other'} city of the pair.`, [], {
      required: true,
      compute: `regexp_replace(city_${end}, '${LATITUDE_FIRST}', '')`,
    }),
    text(`geocode_${end}`, 'Its position.', [`geocoded city ${end}`, `location ${end}`], {
      transient: true,
      compute: `coalesce(geocode_${end}, city_${end})`,
    }),
  ];
}

function dollars(name: string, description: string, header: string, more: Partial<Field> = {}): Field {
  return text(name, description, [header], { type: 'double', isMoney: true, range: [0, 1e5], ...more });
}

function carrier(role: string, description: string, [name, share, fare]: [string, string, string]): Field[] {
  return [
    code(`${role}_carrier_code`, description, [name], { keepsNA: true }),
    text(`${role}_carrier_fraction`, 'Its part of the passengers, from 0 to 1.', [share], {
      type: 'double',
      range: [0, 1],
    }),
    dollars(`${role}_carrier_fare_usd`, 'Its average fare.', fare),
  ];
}

function degrees(inBrackets: number, inPoint: number): string {
  const read = (pattern: string, group: number): string =>
    `try_cast(regexp_extract(geocode, '${pattern}', ${group}) as decimal(8, 5))`;
  return `coalesce(${read(LATITUDE_FIRST, inBrackets)}, ${read(AS_POINT, inPoint)})`;
}

export const FARE_CITIES: Table = {
  name: 'fare_cities',
  description: 'One row for each name of a city in `city_fares`.',
  columns: columnsOf({
    name: ['varchar', 'The city, as DOT names it.'],
    name_key: ['varchar', '`name` in lower case and without accents, for searching.'],
    market_id: ['integer', 'BTS id of its market.'],
    lon_lat: ['varchar', 'Its position in the form WKT takes, if a file has geocoded cities.'],
  }),
};

export const airfareReport: Dataset = {
  name: 'airfare-report',
  title: 'Consumer Airfare Report, Table 1',
  file: "Table 1 of DOT's Consumer Airfare Report, as CSV",
  credit: 'US Department of Transportation, a work of the US government',
  publishers: [
    {
      name: 'airfares',
      summary: "DOT's Consumer Airfare Report, Table 1: the 1,000 largest city pairs, every quarter",
      fileName: 'airfares-table-1.csv',
      address: { url: `${PORTAL}/api/views/${TABLE_1}/rows.csv?accessType=DOWNLOAD` },
      page: `${PORTAL}/d/${TABLE_1}`,
    },
  ],
  table: 'city_fares',
  description:
    "DOT's fares for each quarter's 1,000 largest city pairs in the contiguous states, both directions together.",
  period: 'quarter',
  addsUp: { identity: [['market_id_1'], ['market_id_2']], marks: ['city_1', 'city_2'] },
  key: ['market_id_1', 'market_id_2'],
  needs: [['city_1'], ['city_2'], ['passengers_per_day'], ['avg_fare_usd'], ['year'], ['quarter']],
  ownHeaders: ['city market id 1', 'carrier lg', 'fare lg', 'ns miles'],
  doubt: (sample) =>
    sample.has('of_sister_table') || sample.get('table_name')?.some((name) => !/^(table *)?1$|^$/i.test(name))
      ? 'it is another table of that report, whose rows cannot be added to those of Table 1'
      : undefined,
  fields: [
    whole('year', 'Year.', [], { required: true, range: TRAFFIC_YEARS }),
    whole('quarter', 'Quarter of the year.', [], { required: true, range: [1, 4] }),
    ...city(1),
    ...city(2),
    whole('nonstop_mi', 'Statute miles between them.', ['ns miles'], { range: [0, 25000] }),
    text('passengers_per_day', 'Passengers a day.', ['passengers'], {
      type: 'double',
      required: true,
      range: [0, 1e6],
    }),
    dollars('avg_fare_usd', 'Average one-way fare.', 'fare', { required: true }),
    ...carrier('top', 'The carrier with the most passengers.', ['carrier lg', 'large ms', 'fare lg']),
    ...carrier('cheapest', 'The carrier that DOT gives as the cheapest.', [
      'carrier low',
      'lf ms',
      'fare low',
    ]),
    text('table_name', 'Which table of the report it is.', ['tbl'], { transient: true }),
    text(
      'of_sister_table',
      'Table 1 has none of these.',
      ['tbl1apk', 'tbl6pk', 'airport 1', 'airport id 1'],
      {
        transient: true,
      },
    ),
  ],
  // A sister table that has lost its own columns still shows in its rows.
  checks: [
    {
      failsWhen:
        'count(distinct (passengers_per_day, avg_fare_usd)) over (partition by year, quarter, city_1, city_2) > 1',
      reason: 'its cities have other figures in the same quarter, as in Table 1a and never in Table 1',
    },
    {
      failsWhen: `count(distinct (city_1, city_2)) over (partition by year, quarter) > ${MOST_PAIRS}`,
      reason: 'its quarter has far more than 1,000 city pairs, as in Table 6 and never in Table 1',
    },
  ],
  extract: {
    table: FARE_CITIES,
    fromSource: `
      select name, ${foldSql('name')} as name_key, max(market_id) as market_id,
        mode(${degrees(2, 1)} || ' ' || ${degrees(1, 2)} order by year desc, quarter desc, geocode) as lon_lat
      from (
        select year, quarter, unnest([city_1, city_2]) as name, unnest([market_id_1, market_id_2]) as market_id,
          unnest([geocode_1, geocode_2]) as geocode
        from rows
      )
      group by name order by name`,
    combine: `
      select name, name_key, arg_max(market_id, sequence) as market_id, arg_max(lon_lat, sequence) as lon_lat
      from extracts group by name, name_key order by name`,
  },
};
