import { tableOf } from '../datasets/dataset.js';
import { db1bMarket } from '../datasets/db1b-market.js';
import { columnsOf } from '../schema/table.js';
import type { DerivedTable } from './derived-table.js';

const FARES = tableOf(db1bMarket);

/** The totals answer for any floor up to this. queries/markets/fares.sql reads the rows for a higher one. */
const HIGHEST_BAND_USD = 50;

function totalSql(ofOnePassenger: string): string {
  return `if(count(${ofOnePassenger}) = count(*), sum(cast(f.passengers as bigint) * ${ofOnePassenger}), null)`;
}

export const FARE_TOTALS: DerivedTable = {
  name: 'fare_totals',
  description: "Each quarter's sampled fares, by ticketing carrier, route and band of price.",
  period: 'quarter',
  columns: columnsOf({
    carrier_code: ['varchar', 'The ticketing carrier, or `99`.'],
    origin: ['varchar', 'Code of the departure airport.'],
    dest: ['varchar', 'Code of the arrival airport.'],
    origin_market_id: ['integer', "BTS id of the origin's market, if the file gives it."],
    dest_market_id: ['integer', "That of the destination's."],
    band_usd: [
      'integer',
      `The fare's whole dollars, or ${HIGHEST_BAND_USD} for any from there up; missing for bulk fares.`,
    ],
    records: ['integer', 'Rows of `fares`.'],
    passengers: ['bigint', 'Passengers in the sample.'],
    paid_cents: ['bigint', 'What they paid together.'],
    passenger_miles: ['bigint', 'Passengers times non-stop miles; missing unless every row says.'],
    direct_passengers: ['bigint', 'Passengers with one coupon; missing unless every row says.'],
  }),
  from: [FARES],
  counts: { table: FARES.name, column: 'records' },
  // Whole cents add up to the same sum in any order, and so on both engines.
  query: `
    select carrier_code, origin, dest, origin_market_id, dest_market_id,
      if(is_bulk, null, least(floor(fare_usd), ${HIGHEST_BAND_USD})) as band_usd,
      count(*) as records, sum(f.passengers) as passengers,
      ${totalSql('cast(round(100 * fare_usd) as bigint)')} as paid_cents,
      ${totalSql('nonstop_mi')} as passenger_miles,
      ${totalSql('cast(coupons = 1 as integer)')} as direct_passengers
    from fares as f
    group by all order by origin, dest, carrier_code, band_usd, origin_market_id, dest_market_id`,
};
