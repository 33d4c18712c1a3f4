import { isAirportId } from '../datasets/common.js';
import type { Dataset } from '../datasets/dataset.js';

/** The same rows with each id that `bts_airports` knows replaced by its code. */
export function withIdsResolved(dataset: Dataset, query: string): string {
  const replacements = Object.entries(dataset.airportCodes ?? {}).map(
    ([code, id]) => `coalesce(
      (select airport_code from bts_airports where airport_id = piece.${id} and ${isAirportId(`piece.${code}`)}),
      ${code}) as ${code}`,
  );
  return `select * replace (${replacements.join(', ')}) from (${query}) as piece`;
}
