import { type Field, isReadFromFile } from '../../datasets/dataset.js';
import { identifier, literal } from '../../shared/sql.js';
import type { Layout } from '../recognise/layout.js';
import { breaksFormat, type Reader, tidied, withoutMissing } from './cleaning-sql.js';
import { fieldsInFile, isInFile, labelOf } from './in-file.js';
import type { Notation } from './notation.js';
import type { NumberedRows } from './numbered-rows.js';
import { expectationOf, parsingSql } from './parsing-sql.js';

/** Parses numbered rows. `layout` has the fields of all their sections. */
export function textReader(layout: Layout, numbered: NumberedRows, notation: Notation): Reader {
  const absent = layout.dataset.fields.filter(
    (field) => isReadFromFile(field) && !isInFile(layout, field.name),
  );
  const parsed = (field: Field): string => {
    const text = `${field.name}_text`;
    if (field.type === 'varchar') return `coalesce(${text}, '')`;
    const sql = parsingSql(field, text, notation);
    return notation.inShares.includes(field.name) ? `if(${text} = '1', 2400, ${sql})` : sql;
  };
  const added = [
    ...absent.map(({ name }) => `cast(null as varchar) as ${name}_text`),
    ...fieldsInFile(layout).map((field) => `${parsed(field)} as ${identifier(field.name)}`),
  ];
  const blame = ({ name }: Field, fault: string): string =>
    `${literal(`${labelOf(layout, name)} "`)} || left(${name}_text, 60) || ${literal(`" ${fault}`)}`;
  return {
    query: withDatesPutRight(layout, `select *, ${added.join(', ')} from (${numbered.finish()})`, notation),
    textSteps: [tidied, withoutMissing],
    problems(field, raw, clean) {
      const unparsed = `${field.name}_text is not null and (${raw} is null${field.type === 'date' ? '' : ` or not isfinite(${raw})`})`;
      const when = field.type === 'varchar' ? breaksFormat(field, clean) : unparsed;
      const fault = field.format ? `is not ${field.format.expected}` : expectationOf(field);
      return when ? [{ when, reason: blame(field, fault) }] : [];
    },
    blame,
    inFile(name) {
      const places = numbered.sections.flatMap((section, place) => (isInFile(section, name) ? [place] : []));
      const isEverywhereAlike = places.length === 0 || places.length === numbered.sections.length;
      return isEverywhereAlike ? String(places.length > 0) : `(section in (${places.join(', ')}))`;
    },
  };
}

/** A row's own month shows that its date is swapped. Without one, it takes the evidence of the whole file. */
export function withDatesPutRight(layout: Layout, rows: string, { hasSwappedDates }: Notation): string {
  const date = layout.dataset.quality?.everyDayIn;
  const hasMonth = isInFile(layout, 'month');
  if (date === undefined || !isInFile(layout, date) || !(hasMonth || hasSwappedDates)) return rows;
  const fitsRow = [
    hasMonth ? `day(${date}) = month` : 'null',
    isInFile(layout, 'day_of_month') ? `coalesce(month(${date}) = day_of_month, true)` : 'true',
  ];
  const isSwapped = `day(${date}) <= 12 and day(${date}) <> month(${date})
    and coalesce(${fitsRow[0]}, ${hasSwappedDates}) and ${fitsRow[1]}`;
  return `
    select * replace (
      if(is_swapped, make_date(year(${date}), day(${date}), month(${date})), ${date}) as ${date},
      if(is_swapped, concat(mends, ',swapped-date'), mends) as mends)
    from (select *, ${isSwapped} as is_swapped from (${rows}))`;
}
