import { Refusal } from '../../../shared/errors.js';
import { byteSize } from '../../../shared/text.js';
import { LIMITS, requireFewMembers, type UnpackAllowance } from '../limits.js';
import { dateStyles } from './date-styles.js';
import { writeSheetCsv } from './sheet-csv.js';
import { type CellContext, rowsOfSheet } from './sheet-rows.js';
import { sharedTexts, unescaped } from './texts.js';
import { readXml } from './xml.js';

/** A file in a workbook's archive. */
export interface WorkbookPart {
  bytes: number;
  /** Each call starts from the beginning. */
  read(): AsyncIterable<Buffer>;
}

type Parts = ReadonlyMap<string, WorkbookPart>;

function partNamed(parts: Parts, name: string): WorkbookPart {
  const part = parts.get(name);
  if (!part) throw new Error(`${name} is missing`);
  return part;
}

/** For a part whose content is kept in memory, unlike a sheet's. */
function readWhole(parts: Parts, name: string): AsyncIterable<Buffer> {
  const part = partNamed(parts, name);
  if (part.bytes <= LIMITS.workbookTextBytes) return part.read();
  throw new Refusal(
    `the workbook's ${name} unpacks to more than ${byteSize(LIMITS.workbookTextBytes)}. Save it as CSV.`,
  );
}

async function contentsOf(
  parts: Parts,
): Promise<{ sheets: { name: string; part: string }[]; context: CellContext }> {
  const relations: { id?: string; type: string; part: string }[] = [];
  await readXml(readWhole(parts, 'xl/_rels/workbook.xml.rels'), {
    open(name, { Id: id, Type = '', Target = '' }) {
      const part = Target.startsWith('/') ? Target.slice(1) : `xl/${Target}`;
      if (name === 'Relationship')
        relations.push({ id, type: Type.replace(/^.*\/relationships\//, ''), part });
    },
  });
  const sheets: { name: string; part: string }[] = [];
  let startsIn1904: boolean | undefined;
  await readXml(readWhole(parts, 'xl/workbook.xml'), {
    open(tag, { name, id, date1904 }) {
      if (tag === 'workbookPr') startsIn1904 ??= date1904 === '1' || date1904 === 'true';
      if (tag !== 'sheet' || !name) return;
      const relation = relations.find((other) => other.id === id);
      if (!relation) throw new Error(`the sheet ${name} is missing`);
      // A chart can be a sheet too.
      if (relation.type === 'worksheet') sheets.push({ name: unescaped(name), part: relation.part });
      requireFewMembers(sheets.length);
    },
  });
  const listOf = async <Item>(
    type: string,
    read: (bytes: AsyncIterable<Buffer>) => Promise<Item[]>,
  ): Promise<Item[]> => {
    const name = relations.find((relation) => relation.type === type)?.part ?? `xl/${type}.xml`;
    return parts.has(name) ? read(readWhole(parts, name)) : [];
  };
  const texts = await listOf('sharedStrings', sharedTexts);
  const isDateStyle = await listOf('styles', dateStyles);
  return { sheets, context: { texts, isDateStyle, startsIn1904: startsIn1904 ?? false } };
}

/** Writes each sheet that has values as a CSV file, so that a line's number is the sheet's row number. */
export async function* sheetsAsCsv(
  parts: Parts,
  newPath: () => string,
  allowance: UnpackAllowance,
): AsyncGenerator<{ name: string; path: string }> {
  const { sheets, context } = await contentsOf(parts);
  for (const { name, part } of sheets) {
    const path = newPath();
    const bytes = await writeSheetCsv(
      () => rowsOfSheet(partNamed(parts, part).read(), context),
      path,
      allowance,
    );
    if (bytes > 0) yield { name, path };
  }
}
