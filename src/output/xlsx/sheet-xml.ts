import type { Row } from '../../engines/engine.js';
import { DAY_MS, DAYS_BEFORE_1970 } from '../../shared/excel-days.js';
import type { Value } from '../../shared/sql.js';
import { MAIN, PROLOG, STYLE } from './parts.js';
import type { SheetColumn, Sheets } from './sheets.js';
import type { Texts } from './texts.js';

const WRITTEN = { date: /^\d{4}-\d\d-\d\d$/, timestamp: /^\d{4}-.*Z$/ };
/** Excel has no dates before 1900, and gives that year a 29 February. Earlier ones stay text. */
const FIRST_DATE = '1900-03-01';

function lettersOf(column: number): string {
  return (
    (column < 26 ? '' : lettersOf(Math.floor(column / 26) - 1)) + String.fromCharCode(65 + (column % 26))
  );
}

/** A cell from after its address. */
function cellEnd(value: NonNullable<Value>, { type, hasTwoDecimals }: SheetColumn, texts: Texts): string {
  if (typeof value === 'boolean') return ` t="b"><v>${Number(value)}</v></c>`;
  if (typeof value === 'number')
    return `${hasTwoDecimals ? ` s="${STYLE.twoDecimals}"` : ''}><v>${value}</v></c>`;
  if ((type === 'date' || type === 'timestamp') && WRITTEN[type].test(value) && value >= FIRST_DATE)
    return ` s="${STYLE[type]}"><v>${Date.parse(value) / DAY_MS + DAYS_BEFORE_1970}</v></c>`;
  return texts.cellEnd(value);
}

/** A sheet with a bold header that stays in view. */
export async function* sheetXml(
  columns: SheetColumn[],
  batches: Sheets['sheets'][number]['batches'],
  texts: Texts,
  isSelected: boolean,
): AsyncGenerator<string> {
  const placed = columns.map((column, index) => ({ column, index, start: `<c r="${lettersOf(index)}` }));
  const widths = columns.map(
    ({ width }, index) => `<col min="${index + 1}" max="${index + 1}" width="${width}" customWidth="1"/>`,
  );
  const headings = placed.map(
    ({ column, start }) => `${start}1" s="${STYLE.heading}"${texts.cellEnd(column.name)}`,
  );
  yield `${PROLOG}<worksheet xmlns="${MAIN}"><sheetViews><sheetView tabSelected="${Number(isSelected)}" workbookViewId="0">` +
    '<pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" state="frozen"/></sheetView></sheetViews>' +
    `<cols>${widths.join('')}</cols><sheetData><row r="1">${headings.join('')}</row>`;

  let rowNumber = 1;
  const rowXml = (row: Row): string => {
    const numberEnd = `${++rowNumber}"`;
    let xml = `<row r="${numberEnd}>`;
    for (const { column, index, start } of placed) {
      const value = row[index] ?? '';
      if (value !== '') xml += start + numberEnd + cellEnd(value, column, texts);
    }
    return `${xml}</row>`;
  };
  for await (const rows of batches) yield rows.map(rowXml).join('');
  yield '</sheetData></worksheet>';
}
