import { USUAL_FLIGHT } from '../../src/datasets/flight-corrections.js';
import { onTime } from '../../src/datasets/on-time.js';
import { RowBatch } from '../../src/ingest/read/plain/row-batch.js';
import { lines } from '../support/files.js';
import { randomFrom, read, readWithoutScanner } from '../support/readings.js';

const FLOWN = {
  flight_date: '2024-01-15',
  carrier_code: 'ZZ',
  flight_number: '12',
  tail_number: 'N1ZZ',
  origin: 'AAA',
  dest: 'BBB',
  scheduled_departure_hhmm: 900,
  departure_hhmm: 920,
  wheels_off_hhmm: 930,
  wheels_on_hhmm: 1030,
  scheduled_arrival_hhmm: 1015,
  arrival_hhmm: 1035,
  departure_delay_min: 20,
  arrival_delay_min: 20,
  minutes_late: 20,
  arrived_late: 1,
  scheduled_elapsed_min: 75,
  elapsed_min: 75,
  air_time_min: 60,
  taxi_out_min: 10,
  taxi_in_min: 5,
  distance_mi: 400,
  cancelled: 0,
  diverted: 0,
  diverted_reached_dest: 0,
  carrier_delay_min: 20,
  weather_delay_min: 0,
  nas_delay_min: 0,
  security_delay_min: 0,
  late_aircraft_delay_min: 0,
};
const TEXT_EDGES = { carrier_code: ['PA(1)', 'PA (1)', 'zz'], flight_number: ['012', '00', '0', '0A'] };
const withDecimals = (value: number) => value.toFixed(2);

function edgesOf(name: string) {
  const bounds = (USUAL_FLIGHT.bounds[name] ?? []).filter(Number.isFinite);
  const near = bounds.flatMap((bound) => [bound - 1, bound, bound + 1]);
  return TEXT_EDGES[name] ?? ['', 'x', -1, 0, 1, 59, 60, 1375, 2400, 2530, 9999, ...near];
}

function csvOf(rows, spell, without = []) {
  const names = Object.keys(FLOWN).filter((name) => !without.includes(name));
  const cell = (value) => (typeof value === 'number' ? spell(value) : value);
  return lines(names.join(), ...rows.map((row) => names.map((name) => cell(row[name])).join()));
}

test.each([
  ['digits', String, []],
  ['decimals', withDecimals, []],
  ['digits, in a file without flags', String, ['cancelled', 'diverted']],
])('no correction is missed at the edges of what is usual, written as %s', async (_, spell, without) => {
  const { below, pick } = randomFrom(1);
  const varied = Object.keys(FLOWN).filter((name) => typeof FLOWN[name] === 'number' || TEXT_EDGES[name]);
  const single = varied.flatMap((name) => edgesOf(name).map((value) => ({ ...FLOWN, [name]: value })));
  const several = Array.from({ length: 6000 }, () => {
    const names = Array.from({ length: 2 + below(8) }, () => pick(varied));
    return {
      ...FLOWN,
      ...Object.fromEntries(names.map((name) => [name, pick(['', 0, pick(edgesOf(name))])])),
    };
  });
  const content = csvOf([...Array(40).fill(FLOWN), ...single, ...several], spell, without);
  const options = { maxRejectedPercent: 100 };
  const { outcome, judged } = await read(content, options);
  expect(outcome).toEqual(await readWithoutScanner(content, options));
  expect(judged).toBeLessThan(2500);
  expect(Object.keys(outcome.corrections).sort()).toEqual(onTime.corrections.map(({ name }) => name).sort());
});

test('only the cancelled flights of an ordinary file are set aside for the corrections', async () => {
  const setAside = jest.spyOn(RowBatch.prototype, 'passLastRowTo');
  const rows = Array.from({ length: 9000 }, (_, index) => ({ ...FLOWN, cancelled: Number(index % 3 === 0) }));
  const { outcome } = await read(csvOf(rows, withDecimals), {}, '[count(*), count(air_time_min)]');
  expect(outcome.tables).toEqual({ 'flights/year=2024/month=01': ['[9000, 6000]'] });
  expect(setAside).toHaveBeenCalledTimes(3000);
  setAside.mockRestore();
});
