import type { Field } from '../../datasets/dataset.js';
import { scanOf } from '../../engines/workbench.js';
import { messageOf } from '../../shared/errors.js';
import { identifier, literal, pathPattern } from '../../shared/sql.js';
import { splitterFor } from '../recognise/dialect.js';
import type { Layout } from '../recognise/layout.js';
import type { ReadJob } from './careful-read.js';
import { correctionNotes } from './cleaning-notes.js';
import { breaksFormat, cleaningSql, tidied, typeAsRead, withoutMissing } from './cleaning-sql.js';
import { isFixed } from './correction-steps.js';
import { fieldsInFile, isInFile, suppliedValue } from './in-file.js';
import { hasIntegerHazard } from './integer-hazards.js';
import { type Reading, writeTable } from './reading.js';
import type { Survey } from './survey.js';
import { areSwapped, type SeenDate } from './swapped-dates.js';

/** The two ways BTS writes a date. Neither leaves the order of day and month open. */
const DATE_FORMATS = { iso: '%Y-%m-%d', form: '%m/%d/%Y %I:%M:%S %p' };

/** An eighth of DuckDB's default, which saves memory and shares a file out more evenly between threads. */
const BUFFER_BYTES = 4e6;

const LINES_TO_JUDGE_BY = 100;

/** In every text that the careful reader would mend: 1E3, 1.00E+03, 1-MAR, 2024-03-01, #REF!, ="1". */
const DAMAGE_SIGN = '(?i)^[0-9.,]+e[-+]?[0-9]+$|^[0-9]+[-.]|^[a-z]{3}-[0-9]|^[#=]';

type WholeType = 'integer' | 'double';

/** What DuckDB says when the file, not the machine, is at fault. */
const NOT_CLEAN = /^(Conversion|Invalid Input|Out of Range) Error|CSV/;

/**
 * Reads a traffic file in one typed pass, on the bet that it is as its publisher wrote it.
 * Returns undefined at any sign that it is not; the careful reader then gives the answer and the reasons.
 */
export async function readQuickly(job: ReadJob, surveyed: Promise<Survey>): Promise<Reading | undefined> {
  if (!isWorthTrying(job)) return undefined;
  const firstLines = await job.file.head(LINES_TO_JUDGE_BY);
  if (!hasIntegerHazard(Buffer.from(firstLines.join('\n')))) {
    const reading = await readTyped(job, surveyed, 'integer');
    if (!(await surveyed).hasIntegerHazard) return reading;
  }
  return readTyped(job, surveyed, 'double');
}

async function readTyped(
  job: ReadJob,
  surveyed: Promise<Survey>,
  wholeNumbersAs: WholeType,
): Promise<Reading | undefined> {
  const { bench, layout } = job;
  const { dataset, header, width } = layout;
  const fixes = (dataset.corrections ?? []).map((_, index) => `fix_${index}`);
  const cleaned = cleaningSql(layout, {
    query: await typedScan(job, wholeNumbersAs),
    mayFail: true,
    hasIntegers: wholeNumbersAs === 'integer',
    // Published tail numbers have a few small letters and placeholders. All else must be tidy already.
    textSteps: [
      (field, text) => (hasPlaceholders(field) ? `upper(${text})` : text),
      (field, text) =>
        hasPlaceholders(field)
          ? `if(${field.missing?.map((none) => `${text} = ${literal(none)}`).join(' or ')}, null, ${text})`
          : text,
    ],
    // The scan takes NA for missing in every column; force_not_null would prevent it but misses its column.
    problems: (field, raw) => (field.keepsNA ? [{ when: `${raw} is null`, reason: "''" }] : []),
    blame: () => "''",
  });
  // COPY returns one number, so corrections are counted by sequences, which advance only on the rows they touch.
  const counting = fixes.map(
    (fix, index) =>
      `when ${isFixed(index)} and if(${isFixed(index)}, nextval('${fix}') < 0, false) then null`,
  );
  const guarded = `
    select * replace (case when fault is not null then error('not clean') ${counting.join(' ')} else year end as year)
    from (${cleaned})`;
  try {
    for (const fix of fixes) await bench.run(`create or replace sequence ${fix}`);
    const { pieces, rows } = await writeTable(bench, dataset, guarded, job.timer);

    // DuckDB lets a row have one field too many if the last is empty, and reads 1_0 as 10.
    const { commas, underscores } = await surveyed;
    const inHeader = (character: string): number => (header?.text.split(character).length ?? 1) - 1;
    if (rows === 0 || commas !== rows * (width - 1) + inHeader(',')) return undefined;
    if (underscores !== inHeader('_') || !(await isTextClean(job, pieces))) return undefined;

    if (await mayHaveSwappedDates(job, pieces)) return undefined;

    const corrections: Reading['corrections'] = {};
    for (const [index, { name }] of (dataset.corrections ?? []).entries()) {
      const { n } = await bench.row<{ n: number }>(`select nextval('${fixes[index]}') - 1 as n`);
      if (n > 0) corrections[name] = n;
    }
    const fields = fieldsInFile(layout).map(({ name }) => name);
    const notes = correctionNotes(dataset, corrections);
    return { pieces, rowsRead: rows, rejected: 0, duplicates: 0, corrections, notes, fields };
  } catch (error) {
    if (NOT_CLEAN.test(messageOf(error))) return undefined;
    throw error;
  }
}

/** A numeral's other spellings of missing come from a spreadsheet, not from the publisher. */
function hasPlaceholders({ upperCase, missing, numeral }: Field): boolean {
  return Boolean(upperCase && missing && !numeral);
}

function isWorthTrying({ file, layout, options }: ReadJob): boolean {
  const { dataset, dialect, header } = layout;
  const isPlain =
    file.encoding === 'utf-8' && dialect.delimiter === ',' && !dialect.spaced && (header?.line ?? 1) === 1;
  const hasOwnNotation = options.dateOrder === 'dmy' || options.decimalMark === 'comma';
  return (
    Boolean(dataset.addsUp && dataset.period) &&
    !dataset.extract &&
    !dataset.inspect &&
    isPlain &&
    // DuckDB's own reading of a timestamp is more lenient.
    fieldsInFile(layout).every(({ type }) => type !== 'timestamp') &&
    fieldsInFile(layout).every((field) => isPlainValue(field, suppliedValue(layout, field.name))) &&
    !hasOwnNotation
  );
}

/** A supplied value that a bare cast reads as the careful reader would. */
function isPlainValue({ type }: Field, supplied: string | undefined): boolean {
  const plain = type === 'date' ? /^\d{4}-\d\d-\d\d$/ : type === 'varchar' ? /^[A-Z0-9]+$/ : /^\d{1,9}$/;
  return supplied === undefined || plain.test(supplied);
}

async function typedScan({ file, layout }: ReadJob, wholeNumbersAs: WholeType): Promise<string> {
  const fields = fieldsInFile(layout);
  const byIndex = new Map(fields.map((field) => [indexOf(layout, field), field]));
  const typeOf = (field: Field): string =>
    ['integer', 'boolean'].includes(field.type) ? wholeNumbersAs : typeAsRead(field);
  const declared = Array.from({ length: layout.width }, (_, index) => {
    const field = byIndex.get(index);
    return `c${index}: '${field ? typeOf(field) : 'varchar'}'`;
  });
  const firstRow = splitterFor(layout.dialect)((await file.head(2)).at(-1) ?? '');
  const hasFormDates = fields.some(
    (field) => field.type === 'date' && firstRow[indexOf(layout, field)]?.includes('/'),
  );
  const sourceOf = (field: Field): string => {
    const supplied = suppliedValue(layout, field.name);
    return supplied === undefined
      ? `c${indexOf(layout, field)}`
      : `cast(${literal(supplied)} as ${typeOf(field)})`;
  };
  return `
    select ${fields.map((field) => `${sourceOf(field)} as ${identifier(field.name)}`).join(', ')}
    from read_csv(${pathPattern(file.path)}, auto_detect = false, hive_partitioning = false, compression = 'none',
      strict_mode = true, header = ${layout.header !== undefined}, delim = ',', quote = '"', escape = '"',
      dateformat = ${literal(hasFormDates ? DATE_FORMATS.form : DATE_FORMATS.iso)},
      nullstr = ['', 'NA'], buffer_size = ${BUFFER_BYTES},
      columns = {${declared.join(', ')}})`;
}

function indexOf({ columns }: Layout, { name }: Field): number {
  return columns.get(name)?.index ?? -1;
}

/** Text was stored as it came. Checking its few distinct values is far cheaper than tidying every row. */
async function isTextClean({ bench, layout }: ReadJob, pieces: Reading['pieces']): Promise<boolean> {
  const paths = pieces.flatMap((piece) => piece.paths);
  const untidy = fieldsInFile(layout)
    .filter(({ type }) => type === 'varchar')
    .map(
      (field) => `
      select count(*) filter (${withoutMissing(field, tidied(field, 'text'))} is distinct from text or regexp_matches(text, '[^ -~]')
        or regexp_matches(text, ${literal(DAMAGE_SIGN)}) or ${breaksFormat(field, 'text') ?? 'false'}) as n
      from (select distinct ${identifier(field.name)} as text from (${scanOf(paths, [field])}))`,
    );
  if (untidy.length === 0) return true;
  return (await bench.rows<{ n: number }>(untidy.join(' union all '))).every(({ n }) => n === 0);
}

/** A month beside the date has been checked against it, and swapped dates are strewn over several months. */
async function mayHaveSwappedDates({ bench, layout }: ReadJob, pieces: Reading['pieces']): Promise<boolean> {
  const date = fieldsInFile(layout).find(({ name }) => name === layout.dataset.quality?.everyDayIn);
  if (!date || isInFile(layout, 'month') || pieces.length < 2) return false;
  const dates = await bench.rows<SeenDate>(`
    select year(date) as year, month(date) as month, day(date) as day, false as "isText"
    from (select distinct ${date.name} as date from (${scanOf(
      pieces.flatMap(({ paths }) => paths),
      [date],
    )}))`);
  return areSwapped(dates) !== 'no';
}
