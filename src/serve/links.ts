import type { Value } from '../shared/sql.js';
import { type Datum, LINKS } from '../site/page-data.js';
import { addressOf, airportPath, carrierPath, routePath } from './addresses.js';

const AIRPORT_COLUMN = /^(origin|dest|via|iata|hub|airport_code|dest_\d_code)$/;
const CARRIER_COLUMN = /^(airline_code|(\w+_)?carrier_(\d_)?code)$/;
const CITY_COLUMN = /^(market|origin_market|dest_market|city_[12])$/;
const AIRPORT = /^[A-Z0-9]{3}$/;
/** BTS tells the earlier holders of a code apart as "PA (1)". In fares, 99 stands for several carriers. */
const CARRIER = /^(?!99$)[A-Z0-9]{2,3}( ?\(\d\))?$/;

/** What the rows of a result are, and what its links should keep of the question. */
export interface Linking {
  /** The report's `by`, which says what the column `key` holds. */
  by?: string;
  period?: string;
}

function isCode(pattern: RegExp, value: Value | undefined): value is string {
  return typeof value === 'string' && pattern.test(value);
}

export function airportLink(code: Value | undefined, { period }: Linking): string | undefined {
  return isCode(AIRPORT, code) ? addressOf(airportPath(code), { period }) : undefined;
}

export function carrierLink(code: Value | undefined, { period }: Linking): string | undefined {
  return isCode(CARRIER, code) ? addressOf(carrierPath(code), { period }) : undefined;
}

export function routeLink({ origin, dest }: Partial<Datum>, { period }: Linking): string | undefined {
  return isCode(AIRPORT, origin) && isCode(AIRPORT, dest)
    ? addressOf(routePath(origin, dest), { period })
    : undefined;
}

/** The page of the airport, carrier or route whose code a cell holds. */
export function cellLink(column: string, value: Value | undefined, linking: Linking): string | undefined {
  const { by } = linking;
  if (column === 'key' && by === 'route') {
    const [origin, dest] = String(value).split('-');
    return routeLink({ origin, dest }, linking);
  }
  const meant = column !== 'key' ? column : by === 'carrier' ? 'carrier_code' : (by ?? '');
  if (AIRPORT_COLUMN.test(meant)) return airportLink(value, linking);
  return CARRIER_COLUMN.test(meant) ? carrierLink(value, linking) : undefined;
}

/** A city has no page, so its mark leads to its airports. */
function markLink(column: string, row: Datum, linking: Linking): string | undefined {
  if (!CITY_COLUMN.test(column) || row[column] === null) return cellLink(column, row[column], linking);
  return addressOf('/search', { q: String(row[column]).split(/[,/(]/)[0] });
}

/** Columns that say what a row is about, where its label is a name. */
const CODE_OF_NAME: Record<string, string[]> = {
  name: ['key', 'iata'],
  city: ['hub'],
  airport: ['airport_code'],
  carrier: ['carrier_code'],
  airline: ['airline_code'],
  way: ['carrier_code'],
};

/** The row with the addresses that its marks lead to. */
export function withLinks(row: Datum, label: string, to: string | undefined, linking: Linking): Datum {
  const [from, far] = LINKS.ends;
  const columns = [label, ...(Object.hasOwn(CODE_OF_NAME, label) ? (CODE_OF_NAME[label] ?? []) : [])];
  const links = to
    ? {
        [LINKS.row]: routeLink({ origin: row[label], dest: row[to] }, linking),
        [from]: markLink(label, row, linking),
        [far]: markLink(to, row, linking),
      }
    : { [LINKS.row]: columns.map((column) => markLink(column, row, linking)).find(Boolean) };
  return { ...row, ...Object.fromEntries(Object.entries(links).filter(([, link]) => link)) } as Datum;
}
