import { lines } from '../support/files.js';
import { sharedLakeWith, type TestLake } from '../support/lake.js';

let lake: TestLake;
beforeAll(async () => {
  lake = await sharedLakeWith({
    'db1b.csv': lines(
      'Year,Quarter,Origin,Dest,TkCarrier,MktCoupons,BulkFare,Passengers,MktFare,NonStopMiles',
      '2024,1,AAA,BBB,Z1,1,0,3,100,500',
      '2024,1,AAA,BBB,Z1,1,0,3,100,500',
      '2024,1,AAA,BBB,99,2,0,2,300,500',
      '2024,1,AAA,BBB,Z1,1,1,9,400,500',
      '2024,1,AAA,BBB,Z2,1,0,4,49.99,500',
      '2024,2,AAB,BBB,Z2,2,0,2,50,250',
      '2024,2,BBB,AAA,Z2,1,0,1,5.5,500',
      '2023,1,AAA,BBB,Z1,1,0,1,1000,500',
    ),
    'master.csv': lines(
      'AIRPORT_ID,AIRPORT,DISPLAY_AIRPORT_NAME,CITY_MARKET_ID,DISPLAY_CITY_MARKET_NAME_FULL,LATITUDE,LONGITUDE',
      '10001,AAA,Aton North,30001,"Aton, KS",39,-98',
      '10003,AAB,Aton South,30001,"Aton, KS",39,-98',
      '10002,BBB,Beton Field,30002,"Beton, TX",31,-97',
    ),
    't100.csv': lines(
      'YEAR,MONTH,UNIQUE_CARRIER,ORIGIN,DEST,SEATS,PASSENGERS,DISTANCE',
      '2024,1,Z1,AAA,BBB,100,90,500',
      '2024,1,Z1,BBB,AAA,100,80,500',
    ),
    'table-1.csv': lines(
      'Year,quarter,citymarketid_1,citymarketid_2,city1,city2,passengers,fare',
      '2023,2,30001,30002,"Aton, KS","Beton, TX",50,$80',
      '2024,1,30001,30002,"Aton, KS (Metropolitan Area)","Beton, TX",70,$500',
      '2024,2,30001,30002,"Aton, KS (Metropolitan Area)","Beton, TX",100,$100',
      '2024,2,30001,30002,"Aton, KS (Metropolitan Area)","Beton, TX",100,$100',
      '2024,2,30004,30005,"Beton, ME","Ceton/Fort Deton, NY",300,$200',
    ),
  });
});

const rowsOf = async (report: string, given: object, ...columns: string[]) =>
  (await lake.answer(report, given)).map((row) => columns.map((column) => row[column]));

describe('fares', () => {
  test('weights by passengers, and leaves out bulk fares and those under the floor', async () => {
    expect(
      await rowsOf('fares', {}, 'key', 'passengers', 'avg_fare_usd', 'cents_per_mile', 'direct_pct'),
    ).toEqual([
      ['AAA-BBB', 80, 150, 30, 75],
      ['AAB-BBB', 20, 50, 20, 0],
    ]);
  });

  test.each([
    [
      { by: 'carrier' },
      [
        ['Z1', 60, 100],
        ['Z2', 20, 50],
      ],
    ],
    [{ by: 'all' }, [['all', 100, 130]]],
    [{ by: 'all', 'min-fare': 0 }, [['all', 150, 100.36]]],
    [{ by: 'all', 'min-fare': 6 }, [['all', 140, 107.14]]],
    [{ by: 'all', 'min-fare': 51 }, [['all', 80, 150]]],
    [
      { by: 'quarter', 'min-fare': 300, period: 'all' },
      [
        ['2023-Q1', 10, 1000],
        ['2024-Q1', 20, 300],
      ],
    ],
    [{ by: 'all', 'min-fare': 100, carrier: 'Z1', from: 'AAA' }, [['all', 60, 100]]],
    [
      { by: 'year', period: 'all', top: 1 },
      [
        ['2023', 10, 1000],
        ['2024', 100, 130],
      ],
    ],
    [{ by: 'quarter', period: '2024-02..2024-06' }, [['2024-Q2', 20, 50]]],
    [{ by: 'dest', from: 'Aton' }, [['BBB', 100, 130]]],
  ])('%j', async (given, rows) => {
    expect(await rowsOf('fares', given, 'key', 'passengers', 'avg_fare_usd')).toEqual(rows);
  });
});

test.each([
  [{}, 130],
  [{ period: '2024-Q1' }, 150],
  [{ period: '2024-01' }, null],
])("market-competition %j has the fare of all the market's airports", async (given, fare) => {
  expect(await rowsOf('market-competition', given, 'origin_market', 'hhi', 'avg_fare_usd')).toEqual([
    ['Aton, KS', 10000, fare],
    ['Beton, TX', 10000, null],
  ]);
});

describe('city-fares', () => {
  test('has each pair of the latest quarter once, and follows a city that was renamed', async () => {
    expect(await rowsOf('city-fares', {}, 'city_2', 'passengers_per_day', 'fare_change_pct', 'wkt')).toEqual([
      ['Ceton/Fort Deton, NY', 300, null, null],
      ['Beton, TX', 100, 25, 'LINESTRING (-98.00000 39.00000, -97.00000 31.00000)'],
    ]);
  });

  test.each([
    [{ city: 'ft deton' }, [['2024-Q2', 200]]],
    [{ city: 'Beton, Texas' }, [['2024-Q2', 100]]],
    [{ city: 'AAB' }, [['2024-Q2', 100]]],
    [
      { city: 'BBB', 'other-city': 'Aton', quarter: 'all' },
      [
        ['2023-Q2', 80],
        ['2024-Q1', 500],
        ['2024-Q2', 100],
      ],
    ],
    [
      { by: 'quarter', quarter: '2024' },
      [
        ['2024-Q1', 500],
        ['2024-Q2', 175],
      ],
    ],
  ])('%j', async (given, rows) => {
    expect(await rowsOf('city-fares', given, 'quarter', 'avg_fare_usd')).toEqual(rows);
  });

  test('says which city it took, and what it lacks', async () => {
    expect((await lake.report('city-fares', { city: 'Beton' })).notes[0]).toMatch(
      /Took Beton, TX.*also mean Beton, ME/,
    );
    expect((await lake.report('city-fares', { quarter: '2020-Q1' })).notes[0]).toContain(
      'no city_fares for 2020-Q1',
    );
    await expect(lake.report('city-fares', { city: 'Cetn' })).rejects.toThrow(
      /no city with fares "Cetn".*Ceton/,
    );
    await expect(lake.report('city-fares', { quarter: '2024-02' })).rejects.toThrow(
      '--quarter takes a quarter',
    );
  });
});
