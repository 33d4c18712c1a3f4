const SCHEMAS = 'http://schemas.openxmlformats.org';
const RELATIONS = `${SCHEMAS}/officeDocument/2006/relationships`;
export const MAIN = `${SCHEMAS}/spreadsheetml/2006/main`;
export const PROLOG = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n';

const WORKBOOK_PART = 'xl/workbook.xml';
const STYLES_PART = 'xl/styles.xml';
export const SHARED_STRINGS_PART = 'xl/sharedStrings.xml';
export const sheetPart = (index: number): string => `xl/worksheets/sheet${index + 1}.xml`;

/** The places of the styles in `STYLES`. */
export const STYLE = { heading: 1, twoDecimals: 2, date: 3, timestamp: 4 };
const FORMATS = ['#,##0.00', 'yyyy-mm-dd', 'yyyy-mm-dd hh:mm:ss'];
/** Lower numbers are Excel's own. */
const FIRST_FORMAT = 164;

const font = (weight: string): string =>
  `<font>${weight}<sz val="11"/><name val="Calibri"/><family val="2"/></font>`;
const style = (format: number, fontId: number, more: string): string =>
  `<xf numFmtId="${format}" fontId="${fontId}" fillId="0" borderId="0" ${more}/>`;
const list = (name: string, items: string[]): string =>
  `<${name} count="${items.length}">${items.join('')}</${name}>`;

const STYLES = [
  list(
    'numFmts',
    FORMATS.map((code, index) => `<numFmt numFmtId="${FIRST_FORMAT + index}" formatCode="${code}"/>`),
  ),
  list('fonts', [font(''), font('<b/>')]),
  list(
    'fills',
    ['none', 'gray125'].map((pattern) => `<fill><patternFill patternType="${pattern}"/></fill>`),
  ),
  list('borders', ['<border><left/><right/><top/><bottom/><diagonal/></border>']),
  list('cellStyleXfs', [style(0, 0, '')]),
  list('cellXfs', [
    style(0, 0, 'xfId="0"'),
    style(0, 1, 'xfId="0" applyFont="1"'),
    ...FORMATS.map((_, index) => style(FIRST_FORMAT + index, 0, 'xfId="0" applyNumberFormat="1"')),
  ]),
  list('cellStyles', ['<cellStyle name="Normal" xfId="0" builtinId="0"/>']),
].join('');

const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };

/** Excel writes a character that XML cannot hold as `_x001B_`, and so must escape text that looks like that. */
export function escaped(text: string): string {
  return text.replace(
    /[&<>"\ufffe\uffff]|[^\P{Cc}\t\n]|_(?=x[\dA-Fa-f]{4})/gu,
    (character) =>
      ENTITIES[character] ?? `_x${character.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0')}_`,
  );
}

function relations(targets: [type: string, path: string][]): string {
  const items = targets.map(
    ([type, path], index) =>
      `<Relationship Id="rId${index + 1}" Type="${RELATIONS}/${type}" Target="${path}"/>`,
  );
  return `${PROLOG}<Relationships xmlns="${SCHEMAS}/package/2006/relationships">${items.join('')}</Relationships>`;
}

/** The files of a workbook that do not depend on its cells, by their names in the archive. */
export function fixedParts(sheetNames: string[]): Record<string, string> {
  const parts: [type: string, path: string][] = [
    ...sheetNames.map((_, index): [string, string] => ['worksheet', sheetPart(index)]),
    ['styles', STYLES_PART],
    ['sharedStrings', SHARED_STRINGS_PART],
  ];
  const types = [['sheet.main', WORKBOOK_PART], ...parts].map(
    ([type, path]) =>
      `<Override PartName="/${path}" ContentType="application/vnd.openxmlformats-officedocument.spreadsheetml.${type}+xml"/>`,
  );
  const sheets = sheetNames.map(
    (name, index) => `<sheet name="${escaped(name)}" sheetId="${index + 1}" r:id="rId${index + 1}"/>`,
  );
  return {
    '[Content_Types].xml':
      `${PROLOG}<Types xmlns="${SCHEMAS}/package/2006/content-types">` +
      '<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>' +
      `<Default Extension="xml" ContentType="application/xml"/>${types.join('')}</Types>`,
    '_rels/.rels': relations([['officeDocument', WORKBOOK_PART]]),
    [WORKBOOK_PART]:
      `${PROLOG}<workbook xmlns="${MAIN}" xmlns:r="${RELATIONS}">` +
      `<bookViews><workbookView/></bookViews><sheets>${sheets.join('')}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': relations(parts.map(([type, path]) => [type, path.replace('xl/', '')])),
    [STYLES_PART]: `${PROLOG}<styleSheet xmlns="${MAIN}">${STYLES}</styleSheet>`,
  };
}
