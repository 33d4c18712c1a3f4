import { downloadsFor } from '../../src/download/publishers.js';
import { fetchFrom } from '../download/publisher.js';
import { lines, zipOf } from '../support/files.js';
import { lakeWith, refusalOf, TestLake } from '../support/lake.js';

const END = 'AirportID,AirportSeqID,CityMarketID,,Country,StateFips,State,StateName,Wac'.split(',');
const PREZIP_NAMES = [
  ...'ItinID,MktID,MktCoupons,Year,Quarter'.split(','),
  ...['Origin', 'Dest'].flatMap((end) => END.map((name) => end + name)),
  ...'AirportGroup,WacGroup,TkCarrierChange,TkCarrierGroup,OpCarrierChange,OpCarrierGroup,RPCarrier'.split(
    ',',
  ),
  ...'TkCarrier,OpCarrier,BulkFare,Passengers,MktFare,MktDistance,MktDistanceGroup,MktMilesFlown'.split(','),
  ...'NonStopMiles,ItinGeoType,MktGeoType'.split(','),
];
const PREZIP_ROW =
  '202411234567,20241123456701,2,2024,1,10001,1000101,30001,"AAA","US","01","AL","Alabama",51,10002,1000201,30002,' +
  '"BBB","US","35","NM","New Mexico",86,"AAA:CCC:BBB","51:74:86",1.00,"ZZ:--",1.00,"YY:--","YY","99","99",0.00,3.00,' +
  '1215.50,1300.00,3,1250.00,1100.00,2,2,';
const JOURNEY = {
  year: 2024,
  quarter: 1,
  journey_id: 20241123456701,
  origin: 'AAA',
  dest: 'BBB',
  coupons: 2,
  carrier_code: '99',
  passengers: 3,
  fare_usd: 1215.5,
  is_bulk: false,
  nonstop_mi: 1100,
};
const FORM =
  'MKT_ID,MARKET_COUPONS,YEAR,QUARTER,ORIGIN,DEST,OPERATING_CARRIER,TICKET_CARRIER,BULK_FARE,PASSENGERS,MARKET_FARE,NONSTOP_MILES';

describe('DB1B Market', () => {
  test('a pre-zipped file', async () => {
    const lake = await lakeWith({
      'q.csv': lines(PREZIP_NAMES.map((name) => `"${name}",`).join(''), PREZIP_ROW),
    });
    expect(await lake.rows('select * from fares')).toMatchObject([
      {
        ...JOURNEY,
        airports: 'AAA:CCC:BBB',
        reporting_carrier_code: 'YY',
        flown_mi: 1250,
        dest_market_id: 30002,
      },
    ]);
  });

  test.each([
    ['the form', lines(FORM, '20241123456701,2,2024,1,AAA,BBB,YY,99,0.00,3.00,1215.50,1100.00')],
    [
      'pandas',
      lines(`,${FORM},Unnamed: 12`, '7,20241123456701.0,2,2024,1,AAA,BBB,YY,99.0,0.0,3.0,1215.5,1100.0,'),
    ],
    [
      'a spreadsheet',
      lines(FORM.replaceAll(',', ';'), '20241123456701;2;2024;1;AAA;BBB;YY;99;0;3;1.215,50 $;1100'),
    ],
  ])('as %s writes it', async (_, text) => {
    expect(await (await lakeWith({ 'q.csv': text })).rows('select * from fares')).toMatchObject([JOURNEY]);
  });

  test('a selection with no period is told the command that loads it', async () => {
    const text = lines('ORIGIN,DEST,PASSENGERS,MARKET_FARE', 'AAA,BBB,1,99');
    expect(await refusalOf('q.csv', text)).toMatch(/DB1B Market.*--value year=YYYY --value quarter=Q$/);
    const lake = await lakeWith({ 'q.csv': text }, { values: { year: '2019', quarter: '3' } });
    expect(await lake.answer('fares', { by: 'quarter' })).toMatchObject([
      { key: '2019-Q3', passengers: 10, avg_fare_usd: 99, cents_per_mile: null, direct_pct: null },
    ]);
  });

  test.each([
    [/lacks quarter.*--value quarter=Q/, 'YEAR,ORIGIN,DEST,PASSENGERS,MARKET_FARE', '2024,AAA,BBB,1,99', {}],
    [/lacks passengers.*download db1b/, 'YEAR,QUARTER,ORIGIN,DEST,MARKET_FARE', '2024,1,AAA,BBB,99', {}],
    [
      /DB1B Market it lacks fare/,
      'YEAR,QUARTER,ORIGIN,DEST,PASSENGERS,TICKET_CARRIER',
      '2024,1,AAA,BBB,1,ZZ',
      {},
    ],
    [
      /Coupon.*download db1b/,
      'SeqNum,Year,Quarter,Origin,Dest,Passengers,MktFare',
      '1,2024,1,AAA,BBB,1,99',
      {},
    ],
    [/DB1C.*download db1b/, 'RpYear,RpMonth,Origin,Dest,Passengers,MktAmount', '2025,7,AAA,BBB,1,99', {}],
    [
      /is DB1B Market, not T-100/,
      'YEAR,ORIGIN,DEST,PASSENGERS,MARKET_FARE',
      '2024,AAA,BBB,1,99',
      { dataset: 't100-segment' },
    ],
  ])('refuses with %s', async (cause, header, row, options) => {
    expect(await refusalOf('q.csv', lines(header, row), options)).toMatch(cause);
  });
});

const TABLE_1 = 'Year,quarter,citymarketid_1,citymarketid_2,city1,city2,nsmiles,passengers,fare';
const PAIR = '2024,1,30001,30002,"Aton, KS","Beton, TX",500';

describe('the Consumer Airfare Report', () => {
  test.each([
    ['under their names', '"Aton, KS\n(39.5, -98.25)","Beton, TX\n(31.25, -97.5)"'],
    ['as points', 'POINT (-98.25 39.5),POINT (-97.5 31.25)'],
  ])('is read as the portal exports it, with positions %s', async (_, geocodes) => {
    const lake = await lakeWith({
      't.csv': lines(
        `${TABLE_1},carrier_lg,large_ms,table_1_flag,Geocoded_City1,Geocoded_City2`,
        `"2,023",1,"30,001","30,002","Aton, KS","Beton, TX","1,500","1,200",$800.00,NA,0.5,1,${geocodes}`,
        '2024,1,"30,001","30,002","Aton, KS","Beton, TX","1,500","17,955","$1,000.40",NA,0.2551,1,,',
      ),
    });
    expect(await lake.answer('city-fares')).toEqual([
      {
        city_1: 'Aton, KS',
        city_2: 'Beton, TX',
        passengers_per_day: 17955,
        avg_fare_usd: 1000.4,
        fare_change_pct: 25.05,
        top_carrier_code: 'NA',
        top_carrier_share: 25.51,
        nonstop_mi: 1500,
        quarter: '2024-Q1',
        wkt: 'LINESTRING (-98.25000 39.50000, -97.50000 31.25000)',
      },
    ]);
  });

  const manyPairs = Array.from(
    { length: 1500 },
    (_, i) => `2024,1,30001,${31000 + i},"Aton, KS",Town ${i},500,12,99`,
  );
  test.each([
    [
      /Table 1a.*download airfares/,
      [`tbl,${TABLE_1},airport_1,airport_2,tbl1apk`, `Table1a,${PAIR},10,99,AAA,BBB,x`],
    ],
    [/Table 1a.*download airfares/, [`${TABLE_1},airport_1,airport_2`, `${PAIR},10,99,AAA,BBB`]],
    [/Table 6.*download airfares/, [`tbl,${TABLE_1},table_1_flag,tbl6pk`, `Table 6,${PAIR},10,99,0,1`]],
    [/other than Table 1.*download airfares/, [`tbl,${TABLE_1}`, `Table 6,${PAIR},10,99`]],
    [/as in Table 1a/, [TABLE_1, `${PAIR},10,99`, `${PAIR},30,120`]],
    [/as in Table 6/, [TABLE_1, ...manyPairs]],
  ])('a sister table is refused with %s', async (cause, rows) => {
    const lake = new TestLake();
    const { refused } = await lake.add({ 't.csv': lines(...rows) }, { dataset: 'airfare-report' });
    expect(refused).toEqual([{ name: 't.csv', cause: expect.stringMatching(cause) }]);
    expect(await lake.sources()).toEqual([]);
  });
});

test('each has its address', () => {
  expect(downloadsFor('db1b', '2024-Q4..2025').map(({ page }) => page)).toEqual(
    ['2024_4', '2025_1', '2025_2'].map(
      (quarter) => `https://transtats.bts.gov/PREZIP/Origin_and_Destination_Survey_DB1BMarket_${quarter}.zip`,
    ),
  );
  expect(() => downloadsFor('db1b', '2025-Q3')).toThrow('db1b covers 1993-01..2025-06');
  expect(downloadsFor('airfares')).toMatchObject([
    { fileName: 'airfares-table-1.csv', dataset: 'airfare-report' },
  ]);
});

test.each([
  [
    'db1b',
    '2024-Q1',
    'db1b-market-2024-Q1.zip',
    () => zipOf({ 'q.csv': lines(PREZIP_NAMES.join(), PREZIP_ROW), 'readme.html': '<html>' }),
  ],
  ['airfares', undefined, 'airfares-table-1.csv', () => lines(TABLE_1, `${PAIR},"1,200",$99.50`)],
])('a reply to download %s is kept', async (name, period, fileName, body) => {
  const bytes = await body();
  expect(await fetchFrom((_, response) => response.end(bytes), name, period)).toMatchObject({
    failure: undefined,
    files: [fileName],
  });
});
