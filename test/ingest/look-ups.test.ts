import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { filesUnder, lines, zipOf } from '../support/files.js';
import { lakeWith, refusalOf } from '../support/lake.js';

describe('carrier lists', () => {
  const HISTORY = lines(
    'Code,Description',
    'ZZ,Zed Air (2014 - )',
    'ZZ,Zed Eagle (Inc.) (1998 - 2014)',
    'ZZ,Zedmons (1991 - 1998)',
    'YY,Old Wye (2000 - 2012)',
    'YY,New Wye (2015 - 2020)',
    'NA,Long Air (1980 - )',
    'NA,Brief Air (1990 - 1991)',
  );

  test.each([
    ['IATA_CODE,AIRLINE', 'ZZ,Zed Air'],
    ['carrier,name', 'ZZ,Zed Air'],
    ['"","carrier","name"', '"1","ZZ","Zed Air"'],
    ['AIRLINE,AIRLINE_NAME', 'ZZ,Zed Air'],
    ['Carrier,Code', 'Zed Air,ZZ'],
    ['OP_UNIQUE_CARRIER,CARRIER_NAME', 'ZZ,Zed Air'],
  ])('%s', async (header, row) => {
    const lake = await lakeWith({ 'x.csv': lines(header, row) });
    expect(await lake.rows('select * from carrier_names')).toEqual([{ carrier_code: 'ZZ', name: 'Zed Air' }]);
  });

  test.each([[{}], [{ dataset: 'carrier-names' }]])(
    'a history gives each code its latest name, with %j',
    async (options) => {
      const lake = await lakeWith({ 'x.csv': HISTORY }, options);
      expect(await lake.column('select listed_name from carrier_labels order by carrier_code')).toEqual([
        'Long Air',
        'New Wye',
        'Zed Air',
      ]);
    },
  );

  test('a history gives each code one name a year', async () => {
    const lake = await lakeWith({ 'x.csv': HISTORY });
    expect((await lake.sql('select * from carrier_periods order by 1, 2')).rows).toEqual([
      ['NA', 1980, 9999, 'Long Air', true],
      ['YY', 2000, 2012, 'Old Wye', false],
      ['YY', 2015, 2020, 'New Wye', true],
      ['ZZ', 1991, 1997, 'Zedmons', true],
      ['ZZ', 1998, 2013, 'Zed Eagle (Inc.)', true],
      ['ZZ', 2014, 9999, 'Zed Air', true],
    ]);
  });
});

describe("the FAA's MASTER.txt", () => {
  const HEADER = '\ufeffN-NUMBER,SERIAL NUMBER,MFR MDL CODE,YEAR MFR,NAME,STREET,CERT ISSUE DATE,';
  const MASTER = lines(
    HEADER,
    '1AB  ,S-1    ,0012345,1999,SECRET "ONE    ,1 SECRET ST ,20050506,',
    '22   ,S-2    ,1234567,    ,SECRET TWO     ,2 SECRET ST ,        ,',
    '3    ,S-3    ,1234567,19x9,SECRET THREE   ,3 SECRET ST ,20050506,',
    '4    ,S-4    ,1234567,1999,SECRET, FOUR   ,4 SECRET ST ,20050506,',
    '5    ,S-5    ,1234567,1999,',
    'SECRET FIVE    ,5 SECRET ST ,20050506,',
    '6    ,S-6    ,1234567,1999,SECRET, SIX    ,6 SECRET ST ,20050506',
    '1AB  ,S-7    ,1234567,1999,SECRET SEVEN   ,7 SECRET ST ,20050506,',
  );

  test('is read without its owners, who are in no table, rejected row or note', async () => {
    const lake = await lakeWith({
      'ReleasableAircraft.zip': await zipOf({
        'MASTER.txt': MASTER,
        'DEREG.txt': lines('N-NUMBER,MFR-MDL-CODE,CANCEL-DATE', '9,1234567,20200101'),
      }),
    });
    const { rows } = await lake.sql('select * from faa_registrations');
    expect(rows).toEqual([
      ['N1AB', '0012345', 1999, '2005-05-06'],
      ['N22', '1234567', null, null],
    ]);
    expect((await lake.rejects()).map(({ line }) => line)).toEqual([4, 5, 6, 7, 8, 9]);
    const texts = filesUnder(lake.location).filter((name) => /\.jsonl?$/.test(name));
    expect(texts.map((name) => readFileSync(join(lake.location, name), 'utf8')).join()).not.toMatch(
      /secret/i,
    );
  });

  test.each([
    ['unreadable rows', lines(HEADER, 'SECRET ONE,S,1234567,SECRET,1,2,SECRET,'), /cannot be read/],
    [
      'no header',
      lines(`1AB,S-1,1234567,,1999,1,SECRET ONE,1 SECRET ST${','.repeat(27)}`),
      /without its header/,
    ],
  ])('with %s is refused without a name in the message', async (_, text, cause) => {
    const refusal = await refusalOf('MASTER.txt', text);
    expect(refusal).toMatch(cause);
    expect(refusal).not.toMatch(/secret/i);
  });
});
