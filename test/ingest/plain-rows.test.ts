import iconv from 'iconv-lite';
import { TextFile } from '../../src/ingest/recognise/text-file.js';
import { file, lines } from '../support/files.js';
import { randomFrom, read, readWithoutScanner } from '../support/readings.js';
import { THINNING } from '../support/thorough.js';

const SEED = Number(process.env.AIRLAKE_PROPERTY_SEED ?? 1);
const RUNS = Number(process.env.AIRLAKE_PROPERTY_RUNS ?? 1);

const two = (number) => String(number).padStart(2, '0');
const AIRPORTS = ['AAA', 'BBB', 'CCC', 'D4D'];

/** Rows of typed values, which a style then writes. */
const KINDS = {
  flights: ({ below, pick }, index, count) => {
    const day = new Date(Date.UTC(2024, 0, 1 + Math.floor((index * 55) / count)));
    const isCancelled = below(30) === 0;
    const flown = (value) => (isCancelled ? null : value);
    const clock = () => ({ hhmm: pick([below(24) * 100 + below(60), 2400, 1]) });
    return {
      FL_DATE: day,
      MKT_UNIQUE_CARRIER: pick(['ZZ', '9Y', 'NA', 'PA (1)']),
      NOTE: pick(['', 'a, b', 'say "so"']),
      MONTH: day.getUTCMonth() + 1,
      OP_CARRIER_FL_NUM: String(1 + below(3000)),
      TAIL_NUM: pick([`N${below(900)}ZZ`, '000000', null]),
      ORIGIN: pick(AIRPORTS),
      DEST: pick(AIRPORTS),
      CRS_DEP_TIME: clock(),
      DEP_TIME: flown(clock()),
      WHEELS_OFF: flown(clock()),
      ARR_DELAY: flown(below(1300) - 40),
      AIR_TIME: flown(below(300)),
      CANCELLED: isCancelled,
      DISTANCE: below(12000),
    };
  },
  fares: ({ below, pick }, index) => ({
    MktID: 20241123456701 + index * 100,
    Year: 2024,
    Quarter: 1 + below(2),
    Origin: pick(AIRPORTS),
    Dest: pick(AIRPORTS),
    AirportGroup: Array.from({ length: 2 + below(3) }, () => pick(AIRPORTS)).join(':'),
    TkCarrier: pick(['ZZ', '99', '--']),
    BulkFare: below(20) === 0,
    MktFare: below(300000) / 100,
    Passengers: 1 + below(9),
  }),
  segments: ({ below, pick }) => ({
    UNIQUE_CARRIER_NAME: pick(['Zed Air, Inc.', 'Aérea Ípsilon', 'Total Air']),
    UNIQUE_CARRIER: pick(['ZZ', 'YY', 'PA(1)']),
    UNIQUE_CARRIER_ENTITY: pick(['06725', '1234', '0A050']),
    YEAR: 2024,
    MONTH: 1 + below(2),
    ORIGIN: pick(AIRPORTS),
    DEST: pick(AIRPORTS),
    ORIGIN_COUNTRY: pick(['US', 'USA', 'NA']),
    AIRCRAFT_TYPE: pick(['033', '33', '612']),
    DEPARTURES_PERFORMED: below(40),
    AIR_TIME: below(3) * 700,
    SEATS: below(90000),
    PASSENGERS: below(90000),
  }),
};

const ymd = (date) => [date.getUTCFullYear(), date.getUTCMonth() + 1, date.getUTCDate()];
const PUBLISHED = {
  delimiter: ',',
  gap: '',
  lineEnd: '\n',
  encoding: 'utf8',
  none: '',
  number: String,
  flag: (value) => String(Number(value)),
  clock: (hhmm) => String(hhmm),
  date: (year, month, day) => `${year}-${two(month)}-${two(day)}`,
};
const STYLES = {
  'the publisher': {},
  BTS: { quotes: true, number: (n) => n.toFixed(n > 1e9 ? 0 : 2), clock: (t) => String(t).padStart(4, '0') },
  R: { none: 'NA', quotes: true, flag: (value) => (value ? 'TRUE' : 'FALSE'), lineEnd: '\r' },
  pandas: {
    number: (n) => (Number.isInteger(n) ? `${n}.0` : String(n)),
    flag: (value) => (value ? 'True' : 'False'),
    clock: (t) => `${two(Math.floor(t / 100))}:${two(t % 100)}:00`,
  },
  Excel: {
    lineEnd: '\r\n',
    encoding: 'utf-16le',
    delimiter: '\t',
    number: (n) => (n > 1e9 ? String(n) : n.toLocaleString('en-US', { minimumFractionDigits: 2 })),
    date: (year, month, day) => `${month}/${day}/${year} 0:00`,
  },
  'a script that spaces its cells': { gap: ' ', none: 'NA' },
  'R with spaced cells': { gap: ' ', quotes: true },
  Stata: {
    date: (year, month, day) => `${two(day)}${['jan', 'feb'][month - 1]}${year}`,
    number: (n) => (Number.isInteger(n) ? `${n}.` : String(n)),
  },
  'a report writer': {
    date: (year, month, day) => `${['January', 'Feb'][month - 1]} ${day}, ${year}`,
    number: (n) => `${n > 0 ? '+' : ''}${n}`.padStart(8),
  },
  'a guard against Excel': {
    text: (text) => `="${text}"`,
    date: (year, month, day) =>
      `${day} ${['JAN', 'February'][month - 1]} ${year}${day % 2 ? '' : ' 12:00:00 AM'}`,
  },
  'German Excel': {
    delimiter: ';',
    encoding: 'windows-1252',
    number: (n) => n.toFixed(2).replace('.', ','),
    date: (year, month, day) => `${two(day)}.${two(month)}.${two(year % 100)}`,
  },
  'bare cells of Excel': {
    clock: (t) => String((Math.floor(t / 100) * 60 + (t % 100)) / 1440),
    date: (year, month, day) => String((Date.UTC(year, month - 1, day) - Date.UTC(1899, 11, 30)) / 864e5),
  },
  'Excel of the other date order': {
    date: (year, month, day) => (day > 12 ? `${month}/${day}/${year}` : `${year}-${two(day)}-${two(month)}`),
  },
};

const ODD_CELLS = [
  ...[
    '',
    ' ',
    'NA',
    'N/A',
    '\\N',
    'null',
    '-',
    '--5',
    '+5',
    '-0',
    '5.',
    '.5',
    '5,',
    ',0',
    '+.',
    '5.e1',
    '.5e1',
    '+-5',
    '0.5',
    '1.5',
    '1.000',
    '1,000',
    '1 000',
  ],
  ...[
    '1',
    '0',
    '00',
    '0335',
    ' 0335',
    '12 ',
    '13',
    '31',
    '2400',
    '2530',
    '1375',
    '9999',
    '-9999',
    '10001',
    '99999999999',
  ],
  ...[
    '1e3',
    '1E+03',
    '1.23E+03',
    '2.02412E+13',
    '1_0',
    '0x10',
    'inf',
    '１２',
    '−5',
    '12\u00a0',
    '$12.50',
    '="007"',
    '#REF!',
  ],
  ...[
    '9:05',
    '9:05 PM',
    '25:61',
    'yes',
    'n',
    'aaa',
    ' AAA',
    'Atlanta',
    '1-MAR',
    'unknow',
    'Ã©',
    'é',
    'a\0b',
    'a\tb',
    'a\nb',
  ],
  ...[
    '2024-02-30',
    '2024-1-5',
    '20240105',
    '20240105.0',
    '5-Jan-24',
    '31-Feb-24',
    '05JAN24',
    '5jan-24',
    '00JAN2024',
    '5 Janu 2024',
    'Jan 5, 24',
    '5-January-24',
    '1JAN68',
    '1/1/69',
    '1/13/2024',
    '0001-01-01',
    'Total',
  ],
];
const ODD_LINES = [
  () => '',
  (line) => line.slice(0, line.length / 2),
  (line, delimiter) => line + delimiter,
  (line) => `"${line}`,
  (line) => `${line} `,
  (line) => line + line,
  (line, delimiter) => line.replace(delimiter, `${delimiter}"a"b`),
  (line, delimiter) => line.replace(delimiter, `${delimiter}a"b`),
  (line) => line.replace(/^[^,;\t]*/, 'Grand total'),
  (_, __, header) => header,
];

function written(kind, styleName, { seed, count, damage, drop }) {
  const style = { ...PUBLISHED, ...STYLES[styleName] };
  const random = randomFrom(seed);
  const { delimiter } = style;
  const quoted = (text, always) =>
    always || text.includes(delimiter) || /["\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
  const cell = (value, index) => {
    if (damage && index > 30 && random.below(60) === 0)
      return quoted(random.pick(ODD_CELLS), random.below(5) === 0);
    if (value === null) return style.none;
    if (typeof value === 'string')
      return style.text && /^\w+$/.test(value) ? style.text(value) : quoted(value, style.quotes);
    if (typeof value === 'number') return quoted(style.number(value));
    if (typeof value === 'boolean') return style.flag(value);
    return quoted(value instanceof Date ? style.date(...ymd(value)) : style.clock(value.hhmm), style.quotes);
  };
  const rows = Array.from({ length: count }, (_, index) => {
    const { [drop]: _dropped, ...row } = KINDS[kind](random, index, count);
    return row;
  });
  const header = Object.keys(rows[0]).join(delimiter + style.gap);
  const body = rows.map((row, index) => {
    const line = Object.values(row)
      .map((value) => cell(value, index))
      .join(delimiter + style.gap);
    return damage && index > 30 && random.below(40) === 0
      ? random.pick(ODD_LINES)(line, delimiter, header)
      : line;
  });
  return iconv.encode([header, ...body].join(style.lineEnd), style.encoding, {
    addBOM: style.encoding === 'utf-16le',
  });
}

const CASES = [
  ...Object.keys(STYLES).map((style) => ['flights', style, '']),
  ['flights', 'German Excel', 'MONTH'],
  ['flights', 'Excel of the other date order', 'MONTH'],
  ...['BTS', 'German Excel'].flatMap((style) => [
    ['fares', style, ''],
    ['segments', style, ''],
  ]),
];

describe.each(CASES.filter((_, index) => index % THINNING === 1 % THINNING))(
  '%s as %s writes them, without "%s"',
  (kind, style, drop) => {
    test('are all plain, and are stored as those of the publisher are', async () => {
      const plan = { seed: SEED, count: 300, drop };
      const { outcome, judged } = await read(written(kind, style, plan));
      expect(outcome).toMatchObject({ rowsRead: 300, rejected: 0 });
      expect(outcome.tables).toEqual((await asPublished(kind, plan)).tables);
      expect(judged).toBe(0);
    });

    test.each(Array.from({ length: RUNS }, (_, run) => SEED + run))(
      'give the same rows, reasons and notes with and without the scanner when damaged (seed %i)',
      async (seed) => {
        const content = written(kind, style, { seed, count: 2600, damage: true, drop });
        const options = { maxRejectedPercent: 100 };
        const { outcome, judged } = await read(content, options);
        expect(outcome).toEqual(await readWithoutScanner(content, options));
        if (seed === 1) expect(outcome.rejected).toBeGreaterThan(50);
        expect(judged).toBeLessThan(700);
      },
    );
  },
);

const published = new Map();

function asPublished(kind, plan) {
  const key = `${kind} ${plan.drop}`;
  if (!published.has(key)) published.set(key, readWithoutScanner(written(kind, 'the publisher', plan)));
  return published.get(key);
}

const HEADER = 'Year,Month,DayofMonth,Origin,Dest,ArrDelay,Remark';
const good = (count) => Array(count).fill('2024,2,1,AAA,BBB,5,nothing to say');

test('only the bad rows of a long file get a close look, wherever they are', async () => {
  const bad = ['2024,2,30,AAA,BBB,5,', '2024,2,1,AAA,BBB,five,', '2024,2,1,,BBB,5,'];
  const rows = [bad[0], ...good(20_000), bad[1], ...good(20_000), '2024,2,1,AAA,BBB,5,café', bad[2]];
  const { outcome, judged } = await read(Buffer.from(lines(HEADER, ...rows), 'latin1'));
  expect(judged).toBe(3);
  expect(outcome.rejects.filter(Boolean).map(JSON.parse)).toMatchObject([
    { line: 2, text: bad[0], reason: 'the month has no such day' },
    { line: 20_003, text: bad[1], reason: 'ArrDelay "five" is not a number' },
    { line: 40_005, text: bad[2], reason: 'Origin is missing' },
  ]);
  expect(outcome.notes).toEqual([expect.stringContaining('line 40004 is not UTF-8')]);
  expect(outcome.tables['flights/year=2024/month=02']).toHaveLength(40_001);
});

test('plain rows are found behind a long run of others', async () => {
  const { outcome, judged } = await read(
    lines(HEADER, ...good(30), ...Array(900).fill('oops'), ...good(70)),
    {
      maxRejectedPercent: 100,
    },
  );
  expect([judged, outcome.rowsRead, outcome.rejected]).toEqual([900, 1000, 900]);
});

test('a line without end is refused while rows are being written', async () => {
  const { outcome } = await read(lines(HEADER, ...good(20_000), 'x'.repeat(33e6)));
  expect(outcome.refusal).toMatch(/^line 20002 is longer than/);
});

test.each(['\r\n', '\r'])('a line end of %j may fall anywhere in a block', async (lineEnd) => {
  for (const shift of [0, 1, 2]) {
    const first = 'x'.repeat(2 ** 18 - shift);
    const text = await TextFile.open(file('f.txt', [first, '', 'é', 'last'].join(lineEnd)));
    expect((await text.head(9)).map(({ length }) => length)).toEqual([first.length, 0, 1, 4]);
  }
});

test('a zero has no sign, however it was written and read', async () => {
  const rows = ['-0', '0', '-0.00', '0'].map((fare, index) => `${index + 1},2024,1,AAA,BBB,ZZ,1,${fare}`);
  const content = lines('MktID,Year,Quarter,Origin,Dest,TkCarrier,Passengers,MktFare', ...rows);
  const zeros = [Array(4).fill('0.0')];
  expect(Object.values((await read(content, {}, 'fare_usd')).outcome.tables)).toEqual(zeros);
  expect(Object.values((await readWithoutScanner(content, {}, 'fare_usd')).tables)).toEqual(zeros);
});
