// Known records are cut into downloads at random. After every step the lake must hold each record of the
// files that it accepted exactly once. Nothing here knows how the lake decides.
import fc from 'fast-check';
import { TestLake } from '../support/lake.js';
import { masterCoordinate } from '../support/rows.js';
import { AIRPORT_IDS, csvOf, dice, knownFlights, knownSegments, sumOf } from '../support/truth.js';

const RUNS = Number(process.env.AIRLAKE_PROPERTY_RUNS ?? 12);
const SEED = Number(process.env.AIRLAKE_PROPERTY_SEED ?? 11);
const CORD = masterCoordinate(
  ...Object.entries(AIRPORT_IDS).map(([AIRPORT, AIRPORT_ID]) => ({ AIRPORT, AIRPORT_ID })),
);
const AIRPORT_COLUMNS = [
  ['ORIGIN', 'DEST'],
  ['ORIGIN_AIRPORT_ID', 'DEST_AIRPORT_ID'],
];

const KINDS = {
  flights: {
    records: knownFlights,
    always: ['FL_DATE', 'ARR_DELAY'],
    optional: ['CARRIER', 'FL_NUM', 'TAIL_NUM', 'CRS_DEP_TIME', 'DEP_TIME', 'DEP_DELAY'],
    filters: ['FL_DATE', 'CARRIER', 'ORIGIN', 'DEST'],
    figure: ['ARR_DELAY', 'arrival_delay_min'],
    carrier: 'CARRIER',
  },
  segments: {
    records: knownSegments,
    always: ['YEAR', 'PASSENGERS', 'SEATS'],
    optional: ['MONTH', 'UNIQUE_CARRIER', 'AIRCRAFT_TYPE', 'CLASS'],
    filters: ['MONTH', 'UNIQUE_CARRIER', 'ORIGIN', 'DEST'],
    figure: ['PASSENGERS', 'passengers'],
    carrier: 'UNIQUE_CARRIER',
  },
};

function cut(records, filters, way: number, seed: number) {
  const roll = dice(seed);
  const filter = filters[roll(filters.length)];
  const sample = records[roll(records.length)];
  const start = roll(records.length - 40);
  const ways = [
    () => records,
    () => records.filter((record) => record[filter] === sample[filter]),
    () => records.filter((record) => record[filter] !== sample[filter]),
    () => records.slice(start, start + 40 + roll(records.length)),
    () => records.filter(() => roll(2) === 0),
  ];
  return ways[way]()
    .map((record) => [roll(1000), record])
    .sort(([a], [b]) => a - b)
    .map(([, record]) => record);
}

test.each(Object.entries(KINDS))(
  '%s cut into downloads at random keep their true totals',
  async (table, kind) => {
    const download = fc.record({
      way: fc.nat(4),
      seed: fc.noBias(fc.nat()),
      columns: fc.oneof(fc.constant(kind.optional), fc.shuffledSubarray(kind.optional)),
      airports: fc.oneof(
        fc.constant(AIRPORT_COLUMNS.slice(0, 1)),
        fc.subarray(AIRPORT_COLUMNS, { minLength: 1 }),
      ),
    });
    const step = fc.record({ isRemove: fc.constantFrom(false, false, false, true), which: fc.nat(3) });
    const tally = { accepted: 0, refused: 0 };
    const property = fc.asyncProperty(
      fc.noBias(fc.nat()),
      fc.boolean(),
      fc.array(download, { minLength: 4, maxLength: 4 }),
      fc.array(fc.noBias(step), { minLength: 4, maxLength: 6 }),
      async (seed, hasLookUp, downloads, steps) => {
        const records = kind.records(seed);
        const files = downloads.map(({ way, seed, columns, airports }) => {
          const rows = cut(records, kind.filters, way, seed);
          return { rows, columns, text: csvOf(rows, [...kind.always, ...airports.flat(), ...columns]) };
        });
        fc.pre(new Set(files.map(({ text }) => text)).size === files.length);
        const lake = new TestLake();
        if (hasLookUp) await lake.add({ CORD });
        const held = new Set();
        for (const { isRemove, which } of steps) {
          const file = files[which];
          if (isRemove && held.has(file)) {
            await lake.remove(`f${which}`).then(
              () => held.delete(file),
              (error) => expect(error.message).toContain('--overlap'),
            );
          } else {
            const { refused } = await lake.add({ [`f${which}`]: file.text });
            for (const { cause } of refused) expect(cause).toContain('--overlap');
            if (held.size > 0 && !held.has(file)) tally[refused.length > 0 ? 'refused' : 'accepted']++;
            if (refused.length === 0) held.add(file);
          }
          const recordsOf = (some) => [...new Set(some.flatMap(({ rows }) => rows))];
          const truth = recordsOf([...held]);
          const withCarrier = recordsOf([...held].filter(({ columns }) => columns.includes(kind.carrier)));
          const [name, column] = kind.figure;
          expect(
            (
              await lake.sql(
                `select count(*), coalesce(sum(${column}), 0), count(carrier_code) from ${table}`,
              )
            ).rows,
          ).toEqual([[truth.length, sumOf(truth, name), withCarrier.length]]);
          expect(
            sumOf(
              (await lake.sources()).filter((source) => source.table === table),
              'stored',
            ),
          ).toBe(truth.length);
        }
      },
    );
    await fc.assert(property, { seed: SEED, numRuns: RUNS, endOnFailure: true });
    // Refusing every overlap would keep the totals true as well.
    expect(tally.accepted).toBeGreaterThan(tally.refused * 2);
  },
);
