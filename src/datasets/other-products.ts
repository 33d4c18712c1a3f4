/** A file that people take for one of the datasets. It is refused under its own name. */
export interface OtherProduct {
  title: string;
  /** What its header has: one of each list. */
  headers?: string[][];
  /** What most values under these headers look like. */
  values?: Record<string, RegExp>;
  /** What one of its first lines looks like, where it has no header. */
  line?: RegExp;
  /** What the user was probably after, and the word after `airlake download` that fetches it. */
  instead: { what: string; download?: string };
}

const FLIGHTS = { what: 'For delays, load on-time flights', download: 'on-time' };
const WEATHER = {
  what: "For weather, load the Iowa Environmental Mesonet's airport reports",
  download: 'weather',
};
const FARES = { what: 'For fares, load DB1B Market', download: 'db1b' };
const CITY_FARES = { what: 'For fares between cities, load its Table 1', download: 'airfares' };
const CARRIERS = { what: "For carriers' names, load L_UNIQUE_CARRIERS.csv", download: 'carriers' };
const AIRPORTS = {
  what: 'For US airports and markets, load Master Coordinate',
  download: 'master-coordinate',
};
const WORLD_AIRPORTS = { what: "For airports, load OpenFlights' airports.dat", download: 'openflights' };
const FAA = { what: "Of the FAA's ReleasableAircraft.zip, load MASTER.txt and ACFTREF.txt as they came" };

const OF_AIRFARE_REPORT = ['citymarketid 1', 'city1', 'carrier lg', 'nsmiles'];
const CODE_LIST = [['code'], ['description']];

/** The first that fits is taken. */
export const OTHER_PRODUCTS: readonly OtherProduct[] = [
  {
    title: "BTS's DB1C (OD40), a monthly sample of tickets",
    headers: [['rp year', 'rp month', 'mkt amount']],
    instead: FARES,
  },
  {
    title: "BTS's DB1B Coupon, a sample of the legs of tickets",
    headers: [
      ['seq num', 'trip break', 'coupon type', 'coupon geo type', 'fare class'],
      ['itin id', 'mkt id', 'quarter'],
    ],
    instead: FARES,
  },
  {
    title: "BTS's DB1B Ticket, a sample of whole tickets",
    headers: [['itin fare', 'itin yield', 'fare per mile', 'dollar cred', 'distance full']],
    instead: FARES,
  },
  {
    title: "Table 1a of DOT's Consumer Airfare Report, which has pairs of airports",
    headers: [['tbl1apk', 'airport 1', 'airportid 1'], OF_AIRFARE_REPORT],
    instead: CITY_FARES,
  },
  {
    title: "Table 6 of DOT's Consumer Airfare Report, which has the small city pairs too",
    headers: [['tbl6pk']],
    instead: CITY_FARES,
  },
  {
    title: "a table of DOT's Consumer Airfare Report other than Table 1",
    headers: [
      ['tbl', 'carpax', 'cur passengers', 'cur fare'],
      [...OF_AIRFARE_REPORT, 'citymarketid'],
    ],
    instead: CITY_FARES,
  },
  {
    title: "BTS's Airline Delay Causes, monthly totals by carrier and airport",
    headers: [['arr flights'], ['carrier ct', 'weather ct', 'nas ct', 'arr cancelled', 'arr del15']],
    instead: FLIGHTS,
  },
  {
    title: "BTS's Detailed Statistics, an extract for one airport and airline",
    headers: [['carrier code'], ['date (mm/dd/yyyy)']],
    instead: FLIGHTS,
  },
  {
    title: "BTS's Carrier Decode table",
    headers: [['start date source', 'thru date source']],
    instead: CARRIERS,
  },
  {
    title: "BTS's list of airline ids, L_AIRLINE_ID.csv",
    headers: CODE_LIST,
    values: { code: /^[12]\d{4}$/, description: /: *\w{2,3}( \(\d+\))?( \(.*\))?$/ },
    instead: CARRIERS,
  },
  {
    title: "one of BTS's lists of airports, such as L_AIRPORT.csv or L_AIRPORT_ID.csv",
    headers: CODE_LIST,
    values: { description: /, .*: / },
    instead: AIRPORTS,
  },
  {
    title: "BTS's list of city markets, L_CITY_MARKET_ID.csv",
    headers: CODE_LIST,
    values: { code: /^3\d{4}$/ },
    instead: AIRPORTS,
  },
  {
    title: "OurAirports' list of airports",
    headers: [['ident'], ['latitude deg'], ['iso country']],
    instead: WORLD_AIRPORTS,
  },
  {
    title: "NOAA's Local Climatological Data (LCD)",
    headers: [
      ['station'],
      [
        'hourly dry bulb temperature',
        'hourly precipitation',
        'hourly dry bulb temp f',
        'daily precipitation',
      ],
    ],
    instead: WEATHER,
  },
  {
    title: "NOAA's daily or hourly station weather (GHCN or ISD)",
    headers: [['station'], ['date'], ['prcp', 'tmax', 'wnd']],
    instead: WEATHER,
  },
  {
    title: "the Iowa Environmental Mesonet's one-minute data or daily summaries",
    headers: [['station'], ['valid(UTC)', 'station name', 'max temp f', 'precip in']],
    instead: WEATHER,
  },
  {
    title: "the FAA's list of deregistered aircraft, DEREG.txt",
    headers: [['n-number'], ['cancel-date', 'street-mail']],
    instead: FAA,
  },
  {
    title: "the FAA's list of reserved numbers, RESERVED.txt",
    headers: [['n-number'], ['rsv date', 'purge date']],
    instead: FAA,
  },
  {
    title: "the FAA's list of engines, ENGINE.txt",
    headers: [['mfr'], ['horsepower'], ['thrust']],
    instead: FAA,
  },
  {
    title: "the FAA's list of dealers, DEALER.txt",
    headers: [['certificate-number'], ['ownership']],
    instead: FAA,
  },
  { title: "the FAA's index of documents, DOCINDEX.txt", headers: [['type-collateral']], instead: FAA },
  {
    title: "a piece of the FAA's registry without its header",
    line: /^"?\d[0-9A-Z]{0,4} *"?([,;\t|])[^,;\t|]*\1"?[0-9A-Z]{5,7}"?(\1[^,;\t|]*){30}/,
    instead: FAA,
  },
];
