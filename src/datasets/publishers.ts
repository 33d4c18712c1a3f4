import type { Grain, Month, Period } from '../schema/period.js';

/** How a public file is asked for. */
export type Address =
  | { url: string }
  /** A TranStats download form. `ticksAllFirst`: it wants "all columns" posted back before the download. */
  | { btsForm: string; year: number | 'All'; month: number | 'All'; ticksAllFirst?: boolean }
  | { dataverseDoi: string };

export interface PublicFile {
  fileName: string;
  address: Address;
  /** Where a person can get the same file, if not at its address. */
  page?: string;
}

interface Named {
  /** The word after `airlake download`. It fetches the files of every dataset that has it. */
  name: string;
  /** For the command's help. One of the datasets that share a name gives it. */
  summary?: string;
}

export interface SingleFile extends Named, PublicFile {}

export interface FileEachPeriod extends Named {
  covers: { first: Month; last?: Month; example: string };
  /** What one file holds. Of two, the year is taken when whole years are asked for. */
  each: ('year' | Grain)[];
  /** A year is a period whose month is `WHOLE_YEAR`. */
  fileOf(period: Period, place?: string): PublicFile;
  /** It has a file for each place too. This reads the list of them that comes before the period. */
  placesIn?(list: string): string[];
  /** The least time from one reply to the next request. */
  pauseMs?: number;
  /** The schedule can keep it up to date. The publisher may revise a period for this long after its release. */
  feed?: { revisedForMonths: number };
}

/** Where a dataset is downloaded. */
export type Publisher = SingleFile | FileEachPeriod;

export const BTS_FORM = 'https://www.transtats.bts.gov/DL_SelectFields.aspx';

export function fromOpenFlights(name: string, summary?: string): SingleFile {
  const url = `https://raw.githubusercontent.com/jpatokal/openflights/master/data/${name}.dat`;
  return { name: 'openflights', summary, fileName: `${name}.dat`, address: { url } };
}

export function fromDataExpo(fileName: string): SingleFile {
  return { name: 'data-expo', fileName, address: { dataverseDoi: 'doi:10.7910/DVN/HG7NV7' } };
}
