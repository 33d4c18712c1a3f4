import { readFileSync } from 'node:fs';
import { buffer } from 'node:stream/consumers';
import Papa from 'papaparse';
import readWorkbook from 'read-excel-file/node';
import { ZipFile } from 'yazl';
import { LIMITS } from '../../src/ingest/unpack/limits.js';
import { Unpacker } from '../../src/ingest/unpack/unpack.js';
import { file, newFolder } from '../support/files.js';

const RELATION = 'http://schemas.openxmlformats.org/officeDocument/2006/relationships';

/** Style N has `formats[N - 1]`: the number of one of Excel's, or a pattern. */
async function workbook(sheets, { texts = [], formats = [14], settings = '', chart = false } = {}) {
  const names = Object.keys(sheets).concat(chart ? 'Chart' : []);
  const each = (items, xmlOf) => items.map(xmlOf).join('');
  const idOf = (format, index) => (typeof format === 'number' ? format : 164 + index);
  const parts = {
    'xl/workbook.xml': `<?xml version="1.0"?>\r\n<workbook><workbookPr ${settings}/><sheets>
      ${each(names, (name, index) => `<sheet name="${name}" r:id="r${index}"/>`)}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': `<Relationships>${each(names, (name, index) => `<Relationship Id="r${index}" Type="${RELATION}/${name in sheets ? 'work' : 'chart'}sheet" Target="${index % 2 ? '/xl/' : ''}s${index}.xml"/>`)}</Relationships>`,
    'xl/sharedStrings.xml': `<sst>${each(texts, (text) => `<si>${text}</si>`)}</sst>`,
    'xl/styles.xml': `<styleSheet><numFmts>${each(formats, (format, index) => (typeof format === 'number' ? '' : `<numFmt numFmtId="${164 + index}" formatCode='${format}'/>`))}</numFmts>
      <cellXfs><xf/>${each(formats, (format, index) => `<xf numFmtId="${idOf(format, index)}"/>`)}</cellXfs></styleSheet>`,
    ...Object.fromEntries(
      Object.values(sheets).map((rows, index) => [
        `xl/s${index}.xml`,
        `\ufeff<worksheet><sheetData>${rows}</sheetData></worksheet>`,
      ]),
    ),
  };
  const zip = new ZipFile();
  for (const [name, xml] of Object.entries(parts)) zip.addBuffer(Buffer.from(xml), name);
  zip.end();
  return file('book.xlsx', await buffer(zip.outputStream));
}

async function csvOfSheets(path) {
  const sheets = {};
  for await (const member of Unpacker.members(path, newFolder(), () => undefined))
    sheets[member.innerName] = readFileSync(member.path, 'utf8');
  return sheets;
}
const csvOf = async (rows, options = {}) => (await csvOfSheets(await workbook({ S: rows }, options))).S;

/** The first lakes knew a sheet by the hash of this text, so it must never change. */
async function csvByLibrary(path) {
  const sheets = await readWorkbook(path, { trim: false, parseNumber: (text) => text });
  const shown = (cell) => (cell instanceof Date ? cell.toISOString().slice(0, 10) : cell);
  return Object.fromEntries(
    sheets
      .filter(({ data }) => data.length > 0)
      .map(({ sheet, data }) => [
        sheet,
        Papa.unparse(
          data.map((row) => row.map(shown)),
          { newline: '\n' },
        ),
      ]),
  );
}

const inColumn = (cells, first = 1) =>
  cells.map((cell, index) => `<row r="${first + index}"><c r="A${first + index}"${cell}</c></row>`).join('');
/** More than is read in one step. */
const FILLER = Array.from({ length: 4000 }, (_, index) => ` t="inlineStr"><is><t>é${index}😀</t></is>`);

test('every kind of cell is read as read-excel-file reads it', async () => {
  const texts = [
    ...[
      'a,b',
      'say "a"',
      ' a',
      'a ',
      'a\r\nb',
      '',
      '&lt;&amp;amp;&#233;&#xE9;>',
      'a_x000D__x005F_x0041_',
      '=1',
    ].map((text) => `<t xml:space="preserve">${text}</t>`),
    '<r><rPr><b/></rPr><t>Zü</t></r>\n<r><t>rich</t></r>',
    '<t>東京</t><rPh><t>とうきょう</t></rPh>',
    '<t/>',
  ];
  const cells = [
    ...texts.flatMap((text, index) => [` t="s"><v>${index}</v>`, ` t="inlineStr"><is>${text}</is>`]),
    ...['1', '-0.10000000000000001', '1E-3', ''].map((number) => `><v>${number}</v>`),
    ...[' t="b"><v>1</v>', ' t="b"><v>0</v>', ' t="e"><v>#N/A</v>', ' t="d"><v>2008-03-01T00:00:00Z</v>'],
    ...[' t="str"><f>A1&amp;"x"</f><v>a_x0009_b</v>', '><f>1+1</f><v>2</v>', '><f>1+1</f>', ' s="1">'],
    ...[` t='n'\n s='1' >\n<v>39448.75</v><!-- <c> -->\n`, ' s="0" t="n"><v>7</v>'],
  ];
  const path = await workbook(
    {
      'A &amp; B': inColumn(cells),
      Empty: '<row r="1"><c r="A1" s="1"/></row>',
      Gaps: `<row r="2"><c r="B2"><v>1</v></c><c r="AB2"><v>2</v></c><c r="AC2" /></row><row r="3"/>
        <x:row><x:c r="A5"><x:v>3</x:v></x:c></x:row><row r="9"><c r="A9" s="1"/></row>`,
      'Wider at the end': `${inColumn(FILLER)}<row r="4001"><c r="C4001"><v>1</v></c></row>`,
    },
    { texts },
  );
  const sheets = await csvOfSheets(path);
  expect(Object.keys(sheets)).toEqual(['A & B', 'Gaps', 'Wider at the end']);
  expect(sheets).toEqual(await csvByLibrary(path));
});

test.each(['', 'date1904="1"'])('the same formats make a number a date as there (%s)', async (settings) => {
  const formats = [
    ...Array.from({ length: 90 }, (_, index) => index),
    ...[
      'General',
      '0.00',
      '#,##0',
      '0%',
      '@',
      '0.00E+00',
      '"day" 0',
      '[>100]0;[Red]0',
      '# ?/?',
      '0 "m"',
      '0\\m',
    ],
    ...[
      'yyyy-mm-dd',
      'D.M.YY;@',
      '[$-409]mmmm\\ d\\,\\ yyyy',
      'h:mm AM/PM',
      '[h]:mm:ss.000',
      'mm:ss,0',
      '[ss].00',
    ],
    ...['yyyymmdd', 'yyy', 'yyyy"年"m"月"', 'aaaa', '0;dd', 'yyyy-mm-dd\\Thh', 'ge.m.d', '""', '[Red]'],
  ];
  const cells = formats.map((_, index) => ` s="${index + 1}"><v>39448</v>`);
  const path = await workbook({ S: inColumn(cells) }, { formats, settings });
  const sheets = await csvOfSheets(path);
  expect(sheets.S.split('\n').slice(13, 15)).toEqual(['39448', settings ? '2012-01-02' : '2008-01-01']);
  expect(sheets).toEqual(await csvByLibrary(path));
});

test("LibreOffice's spelling of the 1904 calendar, and a character beyond U+FFFF given by its number", async () => {
  const cells = inColumn([' s="1"><v>37986</v>', ' t="str"><v>&#x1F6EB;&#128747;</v>']);
  expect(await csvOf(cells, { settings: 'date1904="true"' })).toBe('2008-01-01\n🛫🛫');
  expect(await csvOf(cells, { settings: 'date1904="false"' })).toBe('2003-12-31\n🛫🛫');
});

test('a time of day in a late row gives the whole column its times', async () => {
  const cells = [' s="1"><v>39448.5</v>', ...FILLER, ' s="1"><v>0.378472222222</v>', ' s="1"><v>1.25</v>'];
  const lines = (await csvOf(inColumn(cells))).split('\n');
  expect([lines[0], ...lines.slice(-2)]).toEqual(['2008-01-01 12:00:00', '09:05:00', '1 days 06:00:00']);
});

test('cells need no address, and a chart is passed over', async () => {
  const rows =
    '<row><c><v>1</v></c><c/><c t="str"><v><![CDATA[<a>]]></v></c></row><row><c><v>2</v></c></row>';
  expect(await csvOf(rows, { chart: true })).toBe('1,,<a>\n2,,');
});

test.each([
  ['<row r="1"><c r="A1" t="s"><v>5</v></c></row>', 'the cell in row 1, column 1 cannot be read'],
  ['<row r="1"><c r="A1" s="1"><v>x</v></c></row>', 'the cell in row 1, column 1 cannot be read'],
  ['<row r="1"><c r="B1"/><c r="A1"/></row>', 'the cell in row 1, column 1 is out of place'],
  ['<row r="2"/><row r="1"/>', 'row 1 follows row 2'],
  ['<row r="1"><c r="A1"><v>1</v></c>', '</sheetData> is out of place'],
  ['<row r="1"><c r="A1', 'ends too soon'],
])('%s is refused as damaged', async (rows, cause) => {
  await expect(csvOf(rows)).rejects.toThrow(new RegExp(`damaged or cut off.*${cause}`));
});

test("a sheet's CSV counts towards what the file may unpack to", async () => {
  const limit = jest.replaceProperty(LIMITS, 'bytesAtAnyExpansion', 1e6);
  const corner = '<row r="1048576"><c r="XFD1048576"><v>1</v></c></row>';
  await expect(csvOf(corner).finally(() => limit.restore())).rejects.toThrow('unpacks to more than 1 MB');
});
