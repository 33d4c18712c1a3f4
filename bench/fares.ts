import { execFileSync } from 'node:child_process';
import { mkdirSync, readdirSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { Workbench } from '../src/engines/workbench.js';
import { literal } from '../src/shared/sql.js';
import {
  airlake,
  type Job,
  type Measure,
  measure,
  measureOnce,
  printMeasures,
  printTarget,
} from './measure.js';

/** As many as a recent quarter of DB1B Market has. */
export const FARES_A_QUARTER = 8_000_000;

const LAMBDA = { seconds: 900, memoryMb: 3008, diskMb: 10_240 };
const DISK_POLL_MS = 200;
const AIRPORTS = 420;
const CARRIERS = ['WN', 'AA', 'DL', 'UA', 'AS', 'B6', 'NK', 'F9', 'G4', 'HA', 'SY', '99'];

/** A number from 0 up to 1 for each row, the same in every run. */
function random(salt: number): string {
  return `(hash(i, ${salt}) % 1000000 / 1e6)`;
}

/** Each airport has 2 % less traffic than the one before, which gives a quarter about 90,000 routes. */
function anAirport(salt: number): string {
  return `floor(-45 * ln(1 - ${random(salt)}))::integer % ${AIRPORTS}`;
}

const quoted = (text: string): string => `'"' || ${text} || '"'`;
const decimal = (number: string): string => `cast(${number} as decimal(10, 2))`;
const codeOf = (airport: string): string =>
  `chr(65 + ${airport} // 26) || chr(65 + ${airport} % 26) || chr(65 + ${airport} * 7 % 26)`;

function endOfJourney(name: string, airport: string): Record<string, string> {
  return {
    [`${name}AirportID`]: `10000 + ${airport}`,
    [`${name}AirportSeqID`]: `1000001 + 100 * ${airport}`,
    [`${name}CityMarketID`]: `30000 + ${airport}`,
    [name]: quoted(codeOf(airport)),
    [`${name}Country`]: quoted("'US'"),
    [`${name}StateFips`]: quoted(`(10 + ${airport} % 47)`),
    [`${name}State`]: quoted(`left(${codeOf(airport)}, 2)`),
    [`${name}StateName`]: quoted("'North Invented'"),
    [`${name}Wac`]: `10 + ${airport} % 83`,
  };
}

/** The pre-zipped layout: text in quotes, counts with two decimals, and a comma at the end of each line. */
const COLUMNS: Record<string, string> = {
  ItinID: '202410000000 + i // 2',
  MktID: '20241000000001 + i // 2 * 100 + i % 2',
  MktCoupons: 'coupons',
  Year: '2024',
  Quarter: '1',
  ...endOfJourney('Origin', 'a'),
  ...endOfJourney('Dest', 'b'),
  AirportGroup: quoted(
    `concat_ws(':', ${codeOf('a')}, if(coupons > 1, ${codeOf('hub')}, null), ${codeOf('b')})`,
  ),
  WacGroup: quoted("concat_ws(':', 10 + a % 83, if(coupons > 1, 10 + hub, null), 10 + b % 83)"),
  TkCarrierChange: decimal("(carrier = '99')::integer"),
  TkCarrierGroup: quoted("carrier || repeat(':' || carrier, coupons - 1)"),
  OpCarrierChange: decimal("(carrier = '99')::integer"),
  OpCarrierGroup: quoted("carrier || repeat(':' || carrier, coupons - 1)"),
  RPCarrier: quoted("replace(carrier, '99', 'OO')"),
  TkCarrier: quoted('carrier'),
  OpCarrier: quoted('carrier'),
  BulkFare: decimal(`(${random(1)} < 0.001)::integer`),
  Passengers: decimal(`floor(1 / sqrt(${random(2)} + 0.001))`),
  MktFare: decimal(`if(${random(3)} < 0.06, 5.5, 20 + (150 + miles / 5) * ${random(4)})`),
  MktDistance: decimal('miles + 150 * (coupons - 1)'),
  MktDistanceGroup: 'miles // 500 + 1',
  MktMilesFlown: decimal('miles + 150 * (coupons - 1)'),
  NonStopMiles: decimal('miles'),
  ItinGeoType: '2',
  MktGeoType: '2',
};

const SELECTION = ['Year', 'Quarter', 'Origin', 'Dest', 'TkCarrier', 'Passengers', 'MktFare'];

/** Returns the passengers that `fares` must find. */
function writeQuarter(path: string, names: string[], rows: number, scratch: string): Promise<number> {
  const journeys = `
    select *, 150 + hash(least(a, b), greatest(a, b)) % 2500 as miles,
      ${JSON.stringify(CARRIERS).replaceAll('"', "'")}[1 + (floor(${CARRIERS.length} * ${random(5)} ** 3))::integer] as carrier
    from (
      select i, ${anAirport(6)} as a, ${anAirport(7)} as b,
        floor(12 * ${random(8)})::integer as hub, if(${random(9)} < 0.55, 1, 2) as coupons
      from range(${rows}) as rows (i)
    )`;
  const list = Object.entries(COLUMNS).map(([name, sql]) => `${sql} as ${name}`);
  const header = `${names.map((name) => `"${name}",`).join('')}\n`;
  return Workbench.use(scratch, async (bench) => {
    await bench.run(`
      create view quarter as select ${list.join(', ')} from (${journeys});
      copy (select ${names.join(', ')}, null from quarter) to ${literal(path)}
        (format csv, header false, quote '', prefix ${literal(header)}, suffix ${literal('\n')})`);
    const { passengers } = await bench.row<{ passengers: number }>(
      'select cast(10 * sum(Passengers) as bigint) as passengers from quarter where BulkFare = 0 and MktFare >= 50',
    );
    return passengers;
  });
}

function megabytesUnder(folder: string): number {
  const sizes = new Map<number, number>();
  for (const name of readdirSync(folder, { recursive: true, encoding: 'utf8' })) {
    const file = statSync(join(folder, name), { throwIfNoEntry: false });
    // A hard link takes no more room.
    if (file) sizes.set(file.ino, file.size);
  }
  return [...sizes.values()].reduce((sum, bytes) => sum + bytes, 0) / 2 ** 20;
}

/** The most that a folder holds while the work goes on. */
async function withPeakDisk<T>(folder: string, work: Promise<T>): Promise<[T, number]> {
  let peak = 0;
  const poll = setInterval(() => {
    try {
      peak = Math.max(peak, megabytesUnder(folder));
    } catch {
      // A scratch folder went while it was being listed.
    }
  }, DISK_POLL_MS);
  return [await work.finally(() => clearInterval(poll)), peak];
}

async function ingestWithinLambda(title: string, path: string, lake: string): Promise<void> {
  const [ingest, diskMb] = await withPeakDisk(
    lake,
    measureOnce({ command: airlake('ingest', path, '--lake', lake) }),
  );
  printMeasures(title, { ingest });
  printTarget("seconds, of Lambda's", ingest.seconds, LAMBDA.seconds);
  printTarget("peak MB of memory, of Lambda's", ingest.peakMb, LAMBDA.memoryMb);
  printTarget("peak MB on disk, of Lambda's", diskMb, LAMBDA.diskMb);
}

function checkPassengers({ out }: Measure, inFile: number): void {
  const [{ passengers }] = JSON.parse(out);
  if (passengers !== inFile) throw new Error(`fares has ${passengers} passengers, and the file ${inFile}.`);
}

/** A zipped quarter of invented DB1B Market: its ingest against one Lambda's limits, the report, and an overlap. */
export async function fares(work: string, rounds: number, rows: number): Promise<void> {
  const [csv, zip, lake] = [join(work, 'quarter.csv'), join(work, 'quarter.zip'), join(work, 'fares-lake')];
  const passengers = await writeQuarter(csv, Object.keys(COLUMNS), rows, work);
  const zipping =
    'import sys, zipfile; zipfile.ZipFile(sys.argv[1], "w", zipfile.ZIP_DEFLATED, compresslevel=1).write(sys.argv[2], "quarter.csv")';
  execFileSync('python3', ['-c', zipping, zip, csv]);
  const sizes = [csv, zip].map((path) => (statSync(path).size / 1e6).toFixed(0));
  rmSync(csv);
  mkdirSync(lake);

  await ingestWithinLambda(
    `A quarter of fares: ${rows} rows, ${sizes[0]} MB, ${sizes[1]} MB zipped`,
    zip,
    lake,
  );

  const report = (...options: string[]): Job => ({
    command: airlake('report', 'fares', ...options, '--format', 'json', '--lake', lake),
  });
  const { 'a floor above $50, from the rows': fromRows, ...fromTotals } = await measure(
    {
      'by route': report(),
      'by carrier': report('--by', 'carrier'),
      'in all': report('--by', 'all'),
      'a floor above $50, from the rows': report('--min-fare', '100'),
    },
    rounds,
  );
  checkPassengers(fromTotals['in all'], passengers);
  printMeasures('The report fares', { ...fromTotals, 'a floor above $50, from the rows': fromRows });
  printTarget('seconds', Math.max(...Object.values(fromTotals).map(({ seconds }) => seconds)), 1);

  await writeQuarter(csv, SELECTION, rows, work);
  await ingestWithinLambda('The same tickets again, as a selection with no ids', csv, lake);
  checkPassengers(await measureOnce(report('--by', 'all')), passengers);
  rmSync(csv);
  rmSync(lake, { recursive: true });
}
