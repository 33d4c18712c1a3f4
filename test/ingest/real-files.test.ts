import { realPath, withRealData } from '../support/expected.js';
import { TestLake } from '../support/lake.js';

async function lakeOf(names: string[], options = {}) {
  const lake = new TestLake();
  expect((await lake.ingest(names.map(realPath), options)).refused).toEqual([]);
  return lake;
}

withRealData('files as people have them', () => {
  test.each([
    ['flights-joined-to-airports.csv', 300, {}],
    ['spark-folder', 20, {}],
    ['spark-partitioned', 4, {}],
    ['renamed-header.csv', 300, { columns: { origin: 'ORG_AIRPORT' } }],
    ['no-year.csv', 300, { values: { year: '2015' } }],
    ['packed/flights.csv.xz', 20, {}],
    ['packed/flights.csv.zst', 20, {}],
    ['packed/flights.parquet', 20, {}],
    ['packed/deflate64.zip', 20, {}],
    ['packed/flights.tar.gz', 40, {}],
  ])('%s has %d flights', async (name, count, options) => {
    const lake = await lakeOf([`faults/${name}`], options);
    expect(await lake.column('select count(*) from flights')).toEqual([count]);
  });

  test.each([
    ['faults/renamed-header.csv', /--column origin=ORG_AIRPORT$/],
    ['faults/no-year.csv', /lacks year.*--value year=YYYY$/],
    ['faults/L_AIRLINE_ID.csv', /airline ids.*download carriers`\.$/],
    ['faults/other-products/Airline_Delay_Cause.csv', /Airline Delay Causes/],
    ['faults/other-products/CARRIER_DECODE.csv', /Carrier Decode/],
    ['faults/other-products/Detailed_Statistics_Departures.csv', /Detailed Statistics/],
    ['faults/other-products/db1b-coupon.csv', /DB1B Coupon/],
    ['faults/other-products/db1b-ticket.csv', /DB1B Ticket/],
    ['faults/other-products/noaa-lcd.csv', /Local Climatological Data/],
    ['not-supported/t100-market-2011.csv', /T-100 Market.*download t100 2018` does\.$/],
  ])('%s is refused', async (name, cause) => {
    expect((await new TestLake().ingest([realPath(name)])).refused).toMatchObject([
      { cause: expect.stringMatching(cause) },
    ]);
  });

  test("BTS's carrier history and the FAA's registry", async () => {
    const lake = await lakeOf([
      'faults/L_CARRIER_HISTORY.csv',
      'faults/faa-MASTER.txt',
      'main/ACFTREF.txt.gz',
    ]);
    expect(await lake.column("select listed_name from carrier_labels where carrier_code = 'MQ'")).toEqual([
      'Envoy Air',
    ]);
    expect(
      await lake.column(
        "select name from carrier_periods where carrier_code = 'MQ' and 2008 between from_year and to_year",
      ),
    ).toEqual(['American Eagle Airlines Inc.']);
    // Two of the models are newer than this copy of ACFTREF.
    expect(
      (
        await lake.sql(
          'select count(*), count(model) from faa_registrations left join aircraft_models using (model_code)',
        )
      ).rows,
    ).toEqual([[10, 8]]);
  });

  test("nycflights13's airlines and planes", async () => {
    const lake = await lakeOf(['nycflights13/airlines.csv', 'nycflights13/planes.csv']);
    expect(await lake.column('select count(*) from carrier_names')).toEqual([16]);
    expect(
      await lake.rows("select * from aircraft_registrations where tail_number = 'N10156'"),
    ).toMatchObject([
      {
        owner_type: null,
        aircraft_type: 'Fixed wing multi engine',
        engine_type: 'Turbo-fan',
        year_built: 2004,
      },
    ]);
  });
});
