/** Headers that mean one thing in some files and another in others. Their values say which. */
export interface LooseHeader {
  datasets: string[];
  headers: string[];
  /** The column is the first field whose pattern most of its values have, and else none. */
  meanings: Record<string, RegExp>;
}

const CARRIER_CODE = /^\S{1,4}( ?\(\d+\))?$/;
const AIRPORT_CODE = /^\w{3,4}$/;
const NAME = /^(?![A-Z0-9]{2,4}$).*\p{L}/u;

export const LOOSE_HEADERS: readonly LooseHeader[] = [
  {
    datasets: ['plane-data'],
    headers: ['type'],
    meanings: {
      aircraft_type: /fixed.?wing|rotor|helicopter|balloon|glider|blimp|gyro|(multi|single).?engine/i,
      owner_type: /corp|individual|partner|owne[dr]|government|llc|citizen|private|company/i,
    },
  },
  {
    datasets: ['plane-data'],
    headers: ['engine'],
    meanings: { engine_type: /turb|recipro|piston|cycle|electric|rotary|jet|prop/i },
  },
  {
    datasets: ['on-time', 't100-segment'],
    headers: ['airline', 'carrier'],
    meanings: { carrier_code: CARRIER_CODE, carrier_name: NAME },
  },
  { datasets: ['on-time'], headers: ['day'], meanings: { day_of_month: /^(?!\d{4}-)\P{L}+(e\+?\d+)?$/iu } },
  {
    datasets: ['t100-segment'],
    headers: ['aircraft type'],
    meanings: { aircraft_code: /^[\d.,]+(e\+?\d+)?$/i },
  },
  {
    datasets: ['carrier-names'],
    headers: ['airline', 'carrier'],
    meanings: { carrier_code: CARRIER_CODE, name: NAME },
  },
  { datasets: ['airlines'], headers: ['airline'], meanings: { name: NAME } },
  { datasets: ['routes'], headers: ['airline'], meanings: { airline_code: CARRIER_CODE } },
  { datasets: ['routes'], headers: ['source', 'src'], meanings: { origin: AIRPORT_CODE } },
  { datasets: ['routes'], headers: ['dst'], meanings: { dest: AIRPORT_CODE } },
  {
    datasets: ['airports'],
    headers: ['timezone', 'tz'],
    meanings: { utc_offset_hours: /^[-+−]?[\d.,]+(e[-+]?\d+)?$/i, timezone: /^[a-z]/i },
  },
  { datasets: ['airports'], headers: ['airport'], meanings: { name: NAME } },
  {
    datasets: ['expo-airports', 'master-coordinate'],
    headers: ['airport'],
    meanings: { name: NAME, airport_code: /^\S+$/ },
  },
];
