/** The sample's airports are real. Their ids and everything that flies between them are invented. */
export interface Airport {
  id: number;
  iata: string;
  icao: string;
  name: string;
  city: string;
  /** Empty outside the US. */
  state: string;
  country: string;
  latitude: number;
  longitude: number;
  altitudeFt: number;
  utcOffset: number;
  dst: string;
  timezone: string;
}

const AIRPORT_LINES = `
ATL|KATL|Hartsfield-Jackson Atlanta International|Atlanta|GA|33.64|-84.43|1026|-5|A|America/New_York
ORD|KORD|Chicago O'Hare International|Chicago|IL|41.98|-87.9|680|-6|A|America/Chicago
MDW|KMDW|Chicago Midway International|Chicago|IL|41.79|-87.75|620|-6|A|America/Chicago
DFW|KDFW|Dallas Fort Worth International|Dallas|TX|32.9|-97.04|607|-6|A|America/Chicago
AUS|KAUS|Austin-Bergstrom International|Austin|TX|30.19|-97.67|542|-6|A|America/Chicago
DEN|KDEN|Denver International|Denver|CO|39.86|-104.67|5434|-7|A|America/Denver
LAX|KLAX|Los Angeles International|Los Angeles|CA|33.94|-118.41|128|-8|A|America/Los_Angeles
SFO|KSFO|San Francisco International|San Francisco|CA|37.63|-122.39|13|-8|A|America/Los_Angeles
SAN|KSAN|San Diego International|San Diego|CA|32.73|-117.19|17|-8|A|America/Los_Angeles
SEA|KSEA|Seattle-Tacoma International|Seattle|WA|47.45|-122.31|433|-8|A|America/Los_Angeles
PUW|KPUW|Pullman-Moscow Regional|Pullman|WA|46.74|-117.11|2567|-8|A|America/Los_Angeles
PDX|KPDX|Portland International|Portland|OR|45.59|-122.6|31|-8|A|America/Los_Angeles
PWM|KPWM|Portland International Jetport|Portland|ME|43.65|-70.31|76|-5|A|America/New_York
JFK|KJFK|John F. Kennedy International|New York|NY|40.64|-73.78|13|-5|A|America/New_York
LGA|KLGA|LaGuardia|New York|NY|40.77|-73.87|21|-5|A|America/New_York
MIA|KMIA|Miami International|Miami|FL|25.79|-80.29|9|-5|A|America/New_York
MCO|KMCO|Orlando International|Orlando|FL|28.43|-81.31|96|-5|A|America/New_York
MSN|KMSN|Dane County Regional|Madison|WI|43.14|-89.34|887|-6|A|America/Chicago
MKE|KMKE|Milwaukee Mitchell International|Milwaukee|WI|42.95|-87.9|729|-6|A|America/Chicago
PHX|KPHX|Phoenix Sky Harbor International|Phoenix|AZ|33.43|-112.01|1135|-7|N|America/Phoenix
ANC|PANC|Ted Stevens Anchorage International|Anchorage|AK|61.17|-149.98|152|-9|A|America/Anchorage
HNL|PHNL|Daniel K. Inouye International|Honolulu|HI|21.33|-157.92|13|-10|N|Pacific/Honolulu
YYZ|CYYZ|Toronto Pearson International|Toronto|Canada|43.68|-79.63|569|-5|A|America/Toronto
YXU|CYXU|London International|London|Canada|43.03|-81.15|912|-5|A|America/Toronto
LHR|EGLL|Heathrow|London|United Kingdom|51.47|-0.46|83|0|E|Europe/London
LGW|EGKK|Gatwick|London|United Kingdom|51.15|-0.19|202|0|E|Europe/London
CDG|LFPG|Paris Charles de Gaulle|Paris|France|49.01|2.55|392|1|E|Europe/Paris
ABJ|DIAP|Félix-Houphouët-Boigny International|Abidjan|Cote d'Ivoire|5.26|-3.93|21|0|N|Africa/Abidjan
WDH|FYWH|Hosea Kutako International|Windhoek|Namibia|-22.48|17.47|5640|2|N|Africa/Windhoek
GRU|SBGR|São Paulo-Guarulhos International|São Paulo|Brazil|-23.43|-46.47|2461|-3|N|America/Sao_Paulo
HND|RJTT|Haneda|Tokyo|Japan|35.55|139.78|21|9|N|Asia/Tokyo
SYD|YSSY|Sydney Kingsford Smith|Sydney|Australia|-33.95|151.18|21|10|O|Australia/Sydney
AKL|NZAA|Auckland|Auckland|New Zealand|-37.01|174.79|23|12|Z|Pacific/Auckland
NAN|NFFN|Nadi International|Nadi|Fiji|-17.76|177.44|59|12|N|Pacific/Fiji
TVU|NFNM|Matei|Matei|Fiji|-16.69|-179.88|60|12|N|Pacific/Fiji`;

export const AIRPORTS: Airport[] = AIRPORT_LINES.trim()
  .split('\n')
  .map((line, index) => {
    const [iata = '', icao = '', name = '', city = '', where = '', ...rest] = line.split('|');
    const [latitude = 0, longitude = 0, altitudeFt = 0, utcOffset = 0] = rest.map(Number);
    const [dst = '', timezone = ''] = rest.slice(4);
    const [state, country] = where.length === 2 ? [where, 'United States'] : ['', where];
    return {
      id: index + 1,
      iata,
      icao,
      name,
      city,
      state,
      country,
      latitude,
      longitude,
      altitudeFt,
      utcOffset,
      dst,
      timezone,
    };
  });

export const btsId = ({ id }: Airport): number => 90000 + id;
export const marketName = ({ city, state, country }: Airport): string => `${city}, ${state || country}`;
export const marketId = (airport: Airport): number =>
  80001 + AIRPORTS.findIndex((other) => marketName(other) === marketName(airport));

export const COUNTRIES: [name: string, iso: string, dafif: string][] = [
  ['Australia', 'AU', 'AS'],
  ['Brazil', 'BR', 'BR'],
  ['Canada', 'CA', 'CA'],
  ["Cote d'Ivoire", 'CI', 'IV'],
  ['Fiji', 'FJ', 'FJ'],
  ['France', 'FR', 'FR'],
  ['Japan', 'JP', 'JA'],
  ['Namibia', 'NA', 'WA'],
  ['New Zealand', 'NZ', 'NZ'],
  ['United Kingdom', 'GB', 'UK'],
  ['United States', 'US', 'US'],
];

export interface Aircraft {
  code: string;
  manufacturer: string;
  model: string;
  seats: number;
  longestMiles: number;
}

export const AIRCRAFT: Aircraft[] = [
  { code: '901', manufacturer: 'INVENTED AIRCRAFT CO', model: 'SPARROW 70', seats: 70, longestMiles: 600 },
  { code: '902', manufacturer: 'INVENTED AIRCRAFT CO', model: 'KESTREL 160', seats: 160, longestMiles: 1600 },
  { code: '903', manufacturer: 'INVENTED AEROSPACE', model: 'PETREL 210', seats: 210, longestMiles: 3000 },
  {
    code: '904',
    manufacturer: 'INVENTED AEROSPACE',
    model: 'ALBATROSS 320',
    seats: 320,
    longestMiles: Infinity,
  },
];

export interface Airline {
  id: number;
  code: string;
  name: string;
  country: string;
  /** Each hub with the airports it serves, both ways. */
  hubs: Record<string, string>;
}

const NETWORKS: Omit<Airline, 'id'>[] = [
  {
    code: 'X1',
    name: 'Heron Air',
    country: 'United States',
    hubs: { ATL: 'ORD DFW DEN LAX SFO SEA JFK LGA MIA MCO AUS PHX CDG GRU', JFK: 'LAX SFO PWM LHR' },
  },
  {
    code: 'X2',
    name: 'Prairie Lines',
    country: 'United States',
    hubs: { ORD: 'ATL DFW DEN LAX SFO LGA MSN MKE PDX MCO YYZ LHR', DEN: 'LAX SFO SEA MSN PHX AUS' },
  },
  {
    code: 'X3',
    name: 'Tidewater Airways',
    country: 'United States',
    hubs: { SEA: 'ANC PUW PDX SFO LAX HND', LAX: 'JFK HNL SAN SFO PHX SYD' },
  },
  {
    code: 'X4',
    name: 'Mesquite Express',
    country: 'United States',
    hubs: { DFW: 'ATL AUS LAX MDW MIA PHX DEN LGA', MDW: 'MCO DEN' },
  },
  {
    code: 'X5',
    name: 'Meridian World',
    country: 'United Kingdom',
    hubs: { LHR: 'JFK CDG YYZ HND WDH', CDG: 'ABJ LGW', YYZ: 'YXU' },
  },
  { code: 'X6', name: 'Coral Wings', country: 'Fiji', hubs: { NAN: 'TVU AKL SYD HNL', SYD: 'AKL HND' } },
];

export const AIRLINES: Airline[] = NETWORKS.map((airline, index) => ({
  ...airline,
  id: index + 1,
  name: `${airline.name} (invented)`,
}));

export interface Route {
  airline: Airline;
  origin: Airport;
  dest: Airport;
  miles: number;
  aircraft: Aircraft;
}

export function milesBetween(a: Airport, b: Airport): number {
  const [sin, cos] = [
    (degrees: number) => Math.sin((degrees * Math.PI) / 180),
    (degrees: number) => Math.cos((degrees * Math.PI) / 180),
  ];
  return Math.round(
    3958.8 *
      Math.acos(
        sin(a.latitude) * sin(b.latitude) +
          cos(a.latitude) * cos(b.latitude) * cos(a.longitude - b.longitude),
      ),
  );
}

function routesBetween(airline: Airline, ...codes: [string, string]): Route[] {
  const [a, b] = codes.map((code) => AIRPORTS.find(({ iata }) => iata === code)) as [Airport, Airport];
  const miles = milesBetween(a, b);
  const aircraft = AIRCRAFT.find(({ longestMiles }) => miles <= longestMiles) as Aircraft;
  return [
    { airline, origin: a, dest: b, miles, aircraft },
    { airline, origin: b, dest: a, miles, aircraft },
  ];
}

export const ROUTES: Route[] = AIRLINES.flatMap((airline) =>
  Object.entries(airline.hubs).flatMap(([hub, spokes]) =>
    spokes.split(' ').flatMap((spoke) => routesBetween(airline, hub, spoke)),
  ),
);

const OPENED = ['DEN-MSN', 'SEA-HND', 'ATL-GRU', 'JFK-PWM', 'DFW-PHX'];
const CLOSED: Record<string, [string, string][]> = {
  X1: [['MIA', 'AUS']],
  X2: [
    ['MKE', 'DEN'],
    ['ORD', 'ANC'],
  ],
  X3: [['SAN', 'HNL']],
};

export const ROUTES_A_YEAR_EARLIER: Route[] = [
  ...ROUTES.filter(
    ({ origin, dest }) => !OPENED.some((pair) => pair.includes(origin.iata) && pair.includes(dest.iata)),
  ),
  ...AIRLINES.flatMap((airline) =>
    (CLOSED[airline.code] ?? []).flatMap((pair) => routesBetween(airline, ...pair)),
  ),
];

/** Numbers from 0 up to 1, the same for the same seed (Park and Miller's generator). */
export function seededRandom(seed: number): () => number {
  let state = seed;
  return () => {
    state = (state * 48271) % 2147483647;
    return state / 2147483647;
  };
}
