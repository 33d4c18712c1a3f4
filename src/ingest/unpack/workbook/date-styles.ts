import { readXml } from './xml.js';

/** The numbers of Excel's own formats for dates and times, with those of East Asia and Thailand. */
const BUILT_IN: [first: number, last: number][] = [
  [14, 22],
  [27, 36],
  [45, 47],
  [50, 58],
  [71, 81],
];
/** A workbook may spell out one of Excel's own formats too; its number still decides. */
const FIRST_CUSTOM = 100;
const DATE_PART = /^(s{1,2}|m{1,5}|h{1,2}|d{1,4}|y|yy|yyyy|e|ee|eeee|a|a{3,5}|p|am|pm)$/;

/** Whether one of a format's sections, such as that for positive numbers, has nothing but parts of a date or time. */
function showsDate(format: string): boolean {
  const sections = format.toLowerCase().replace(/\\./g, ' ').split(';');
  return sections.some((section) => {
    const bare = section
      .replace(/"[^"]*"/g, ' ')
      .replace(/(?<=[smhd]\]?)[.,]0{1,3}/g, '')
      // Of the things in brackets, such as colours, only a count of hours or the like is shown.
      .replace(/\[(?:([smhd]{1,2})|[^\]]*)\]/g, '$1');
    return bare.match(/[a-z0#?%]+/g)?.every((part) => DATE_PART.test(part));
  });
}

/** For each of a workbook's styles, whether it shows a number as a date or a time. */
export async function dateStyles(bytes: AsyncIterable<Buffer>): Promise<boolean[]> {
  const custom = new Map<number, string>();
  const named: number[] = [];
  const isDate: boolean[] = [];
  let list = '';
  await readXml(bytes, {
    open(name, { numFmtId, formatCode = '', xfId }) {
      const id = Number(numFmtId || Number.NaN);
      if (name === 'numFmt' && id >= FIRST_CUSTOM) custom.set(id, formatCode);
      if (name === 'cellStyleXfs' || name === 'cellXfs') list = name;
      if (name !== 'xf') return;
      if (list === 'cellStyleXfs') named.push(id);
      if (list !== 'cellXfs') return;
      // A style with no format has that of the named style that it is based on.
      const shown = numFmtId ? id : (Number(xfId) > 0 && named[Number(xfId)]) || 0;
      isDate.push(
        BUILT_IN.some(([first, last]) => shown >= first && shown <= last) || showsDate(custom.get(id) ?? ''),
      );
    },
    close(name) {
      if (name === list) list = '';
    },
  });
  return isDate;
}
