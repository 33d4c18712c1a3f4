import iconv from 'iconv-lite';
import writeWorkbook from 'write-excel-file/node';
import { hhmmIn } from '../../src/ingest/read/clock-text.js';
import { decodedAgain as decode } from '../../src/ingest/read/encoded-twice.js';
import { areSwapped } from '../../src/ingest/read/swapped-dates.js';
import { lines } from '../support/files.js';
import { lakeWith, refusalOf } from '../support/lake.js';
import { airports, flights } from '../support/rows.js';

const sourceOf = async (lake) => (await lake.manifest()).sources[0];
const iso = (year, month, day) => new Date(Date.UTC(year, month - 1, day)).toISOString().slice(0, 10);
const daysFrom = (month, count) => Array.from({ length: count }, (_, index) => iso(2023, month, index + 1));
const partsOf = (date) => date.split('-').map(Number);
const serial = (date) => Date.parse(date) / 86_400_000 + 25_569;

describe('dates that were half swapped', () => {
  /** `early` writes the wrong date that the spreadsheet made, and `late` the text that it left alone. */
  const damage = (dates, early, late) =>
    dates.map((date) => {
      const [year, month, day] = partsOf(date);
      return day <= 12 ? early(iso(year, day, month)) : late(year, month, day);
    });
  const same = (date) => date;
  const monthFirst = (year, month, day) => `${month}/${day}/${year} 12:00:00 AM`;
  const stored = (lake) =>
    lake.column('select flight_date from flights order by cast(flight_number as integer)');
  const asFile = (dates, more = () => ({})) =>
    flights(...dates.map((FL_DATE, index) => ({ FL_DATE, OP_CARRIER_FL_NUM: index + 1, ...more(index) })));

  test.each([
    ['as dates among text', daysFrom(1, 31), same, monthFirst],
    ['as serial numbers', daysFrom(3, 31), serial, monthFirst],
    ['from a day-first file', daysFrom(2, 28), same, (year, month, day) => `${day}/${month}/${year}`],
    ['and then all written alike', daysFrom(1, 59), same, iso],
    ['in a file that ends early in a month', daysFrom(5, 36), same, monthFirst],
    ['in a small sample', ['2023-01-03', '2023-01-07', '2023-01-09', '2023-01-25'], same, monthFirst],
    ['over a whole year', daysFrom(1, 365), same, monthFirst],
  ])('%s are put right', async (_, truth, early, late) => {
    const lake = await lakeWith({ 'f.csv': asFile(damage(truth, early, late)) });
    expect(await stored(lake)).toEqual(truth);
    const wrong = truth.map(partsOf).filter(([, month, day]) => day <= 12 && day !== month);
    expect(await sourceOf(lake)).toMatchObject({
      corrections: { 'swapped-date': wrong.length },
      notes: expect.arrayContaining([expect.stringContaining('swapped')]),
    });
  });

  test('in a workbook', async () => {
    const truth = daysFrom(1, 31);
    const cells = damage(truth, (date) => ({ value: new Date(date), format: 'dd/mm/yyyy' }), monthFirst);
    const rows = cells.map((cell, index) => [cell, index + 1, 'AAA', 'BBB']);
    const workbook = await writeWorkbook([['FL_DATE', 'FL_NUM', 'ORIGIN', 'DEST'], ...rows]).toBuffer();
    expect(await stored(await lakeWith({ 'f.xlsx': workbook }))).toEqual(truth);
  });

  test('one row is enough if its month is beside it', async () => {
    const lake = await lakeWith({ 'f.csv': flights({ FL_DATE: '2023-02-01', MONTH: 1, DAY_OF_MONTH: 2 }) });
    expect(await stored(lake)).toEqual(['2023-01-02']);
  });

  test('too few to be sure are refused with the cause, unless the user vouches for them', async () => {
    const text = asFile(['2023-02-01', '1/13/2023']);
    expect(await refusalOf('f.csv', text)).toMatch(/"2023-02-01" \(line 2\).*swapped day and month/);
    expect(await stored(await lakeWith({ text }, { dateOrder: 'mdy' }))).toEqual([
      '2023-02-01',
      '2023-01-13',
    ]);
  });

  test('no run of true days, and no even sample of one, is taken for swapped', () => {
    const taken = [];
    for (let first = 1; first <= 365; first += 4) {
      for (const length of [5, 13, 31, 45, 90, 200, 330, 365, 400]) {
        for (const step of [1, 2, 7, 30]) {
          const dates = Array.from({ length: Math.ceil(length / step) }, (_, index) => {
            const [year, month, day] = partsOf(iso(2023, 1, first + index * step));
            return { year, month, day, isText: false };
          });
          if (areSwapped(dates) !== 'no') taken.push([first, length, step]);
        }
      }
    }
    expect(taken).toEqual([]);
  });

  test('two notations that happen to meet on the 13th are left alone', async () => {
    const truth = daysFrom(1, 31);
    const mixed = truth.map((date, index) => (index < 12 ? date : monthFirst(...partsOf(date))));
    expect(await stored(await lakeWith({ 'f.csv': asFile(mixed) }))).toEqual(truth);
  });
});

describe('times and dates in other notations', () => {
  test.each([
    ...['9:05', '09:05', '09:05:00', '09:05:59.5', '9:05 AM', '9:05:00 a.m.', '9h05'].map((text) => [
      text,
      905,
    ]),
    ...['0 days 09:05:00', 'P0DT9H5M0S', '0.378472222', '0,3785', '44986.3784722'].map((text) => [text, 905]),
    ...['1900-01-01 09:05:00', '3/1/2023 9:05', '2023-03-01T09:05:00-05:00'].map((text) => [text, 905]),
    ['12:05 AM', 5],
    ['12:05 PM', 1205],
    ['9:05 pm', 2105],
    ['6.9444444444444447E-4', 1],
    ['24:00', 2400],
    ['1 days 00:00:00', 2400],
    ['1 day, 1:30:00', 2530],
    ...['2023-03-01T14:05:00Z', '2023-03-01 14:05:00+00:00', '13:05 PM', '9.05', '-0:05', '0.38'].map(
      (text) => [text, undefined],
    ),
  ])('%s is the time %s', (text, hhmm) => {
    expect(hhmmIn(text)).toBe(hhmm);
  });

  test('clocks, lengths of time and serial dates in a file', async () => {
    const lake = await lakeWith({
      'f.csv': flights(
        { FL_DATE: 44986, DEP_TIME: '9:05', ARR_TIME: 0.5, DEP_DELAY: '-1 days +23:55:00', AIR_TIME: '1:10' },
        {
          FL_DATE: '44987.0',
          DEP_TIME: '0:01',
          ARR_TIME: 1,
          DEP_DELAY: '-0:07',
          AIR_TIME: '0 days 02:00:00',
        },
        { FL_DATE: 44988, DEP_TIME: '2023-03-03T14:05:00Z' },
      ),
    });
    const columns = 'flight_date, departure_hhmm, arrival_hhmm, departure_delay_min, air_time_min';
    expect((await lake.sql(`select ${columns} from flights order by 1`)).rows).toEqual([
      ['2023-03-01', 905, 1200, -5, 70],
      ['2023-03-02', 1, 0, -7, 120],
    ]);
    expect(await lake.rejects()).toMatchObject([{ reason: expect.stringContaining('not a local time') }]);
    expect((await sourceOf(lake)).corrections['serial-date']).toBe(2);
  });

  test('a date of eight digits that pandas made a float', async () => {
    const lake = await lakeWith({ 'f.csv': flights({ FL_DATE: '20230301.0' }) });
    expect(await lake.column('select flight_date from flights')).toEqual(['2023-03-01']);
  });

  test("Excel's time cells, for every minute of the day", async () => {
    const minutes = Array.from({ length: 1440 }, (_, minute) => minute);
    const rows = minutes.map((minute) => [
      ...['2023-03-01', minute + 1, 'AAA', 'BBB'],
      { value: minute / 1440, format: 'h:mm' },
      { value: 44_986 + minute / 1440, format: 'yyyy-mm-dd hh:mm' },
      { value: minute / 1440, format: '[h]:mm' },
    ]);
    const header = ['FL_DATE', 'FL_NUM', 'ORIGIN', 'DEST', 'DEP_TIME', 'ARR_TIME', 'DEP_DELAY'];
    const lake = await lakeWith({ 'f.xlsx': await writeWorkbook([header, ...rows]).toBuffer() });
    const hhmm = (minute) => Math.floor(minute / 60) * 100 + (minute % 60);
    expect(
      (await lake.sql('select departure_hhmm, arrival_hhmm, departure_delay_min from flights order by 3'))
        .rows,
    ).toEqual(minutes.map((minute) => [hhmm(minute), hhmm(minute), minute]));
  });
});

describe('codes that were taken for numbers', () => {
  test.each([
    ['1e3', '1000'],
    ['1E3', '1000'],
    ['1e+03', '1000'],
    ['1.00E+03', '1000'],
    ['1.234E+03', '1234'],
    ['1.23E+03', null],
    ['0335', '335'],
    ['0335.0', '335'],
    ['"=""0335"""', '335'],
  ])('flight number %s is %s, and that is told', async (OP_CARRIER_FL_NUM, number) => {
    const lake = await lakeWith({ 'f.csv': flights({ OP_CARRIER_FL_NUM }) });
    expect(await lake.column('select flight_number from flights')).toEqual([number]);
    const { corrections, notes } = await sourceOf(lake);
    expect(Object.values(corrections)).toEqual([1]);
    expect(notes).toEqual([expect.stringContaining('in 1 row')]);
  });

  test('true codes that look like numbers stay, and a lost one costs its row only if it is required', async () => {
    const lake = await lakeWith({
      'f.csv': flights(
        { ORIGIN: '1E2', TAIL_NUM: '80019E' },
        { ORIGIN: '12e3', TAIL_NUM: '1-Mar' },
        { ORIGIN: 'AAA', TAIL_NUM: '#NAME?' },
        { ORIGIN: '0.00E+00' },
      ),
    });
    expect((await lake.sql('select origin, tail_number from flights order by 1')).rows).toEqual([
      ['12000', null],
      ['1E2', '80019E'],
      ['AAA', null],
    ]);
    expect(await lake.rejects()).toMatchObject([{ line: 5, reason: expect.stringContaining('spreadsheet') }]);
    expect((await sourceOf(lake)).corrections).toEqual({
      'number-notation': 1,
      'lost-code': 1,
      'spreadsheet-error': 1,
    });
  });

  test('a list of aircraft keeps its spaces, and gets them back', async () => {
    const written = ['320 319', '320319', '"320,319,321"', '320.0', '"3,2E+92"', '320 E90'];
    const lake = await lakeWith({
      'routes.dat': lines(...written.map((equipment, stops) => `ZZ,1,AAA,1,BBB,2,,${stops},${equipment}`)),
    });
    expect(await lake.column('select equipment from routes order by stops')).toEqual([
      ...['320 319', '320 319', '320 319 321', '320', null, '320 E90'],
    ]);
  });
});

describe('text that was encoded twice', () => {
  const NAMES = ['Vadsø', 'São Tomé', 'Łódź', 'Ürümqi', 'Île à Vache', 'Ágreda', 'Çanakkale'];
  const misread = (text, codePage) => iconv.decode(Buffer.from(text), codePage);

  test('is decoded from any common code page, and true text is left alone', () => {
    const all = [...NAMES, 'Омск', '東京', 'O’Hare'];
    expect(all.map((name) => decode(misread(name, 'latin1')))).toEqual(all);
    expect(all.map((name) => decode(misread(misread(name, 'latin1'), 'latin1')))).toEqual(all);
    expect(NAMES.map((name) => decode(misread(name, 'macintosh')))).toEqual(NAMES);
    for (const codePage of ['win1250', 'win1251', 'win1252'])
      expect(decode(misread('Vadsø', codePage))).toBe('Vadsø');
    expect(decode('Malmö to VadsÃ¸')).toBe('Malmö to Vadsø');
    const sound = [...all, 'SÃO PAULO', 'CAFÉ’S', 'Åre', 'Ängelholm', 'l’île d’été', 'BRĂILA', 'Ужгород'];
    expect(sound.map(decode)).toEqual(sound);
  });

  test('is counted and told, and so are letters that are lost', async () => {
    const lake = await lakeWith({
      'a.dat': airports({ iata: 'AAA', city: 'VadsÃ¸' }, { iata: 'BBB', city: 'Troms\ufffd' }),
    });
    expect(await lake.column('select city from airports order by iata')).toEqual(['Vadsø', 'Troms\ufffd']);
    expect(await sourceOf(lake)).toMatchObject({
      corrections: { 'encoded-twice': 1, 'lost-letters': 1 },
      notes: [expect.stringContaining('on line 1'), expect.stringContaining('on line 2')],
    });
  });
});
