import { countriesCalled, usStatesCalled } from './regions.js';
import { type Answer, type Question, ranked, rowsOf, squashed, tookNote } from './vocabulary.js';

interface Listed {
  label: string;
  /** What the query is to compare with. */
  name_key: string;
  iso_code: string | null;
  weight: number;
}

/** The lake's own spelling of a region. Where it has two, as Burma and Myanmar, that with more rows is taken. */
function answerFrom(
  listed: Listed[],
  { text, value }: Question,
  codesOf: (name: string) => string[],
): Answer {
  const wanted = codesOf(text);
  const isMeant = ({ label, name_key, iso_code }: Listed): boolean => {
    if (name_key === value || squashed(label) === squashed(text)) return true;
    const codes = codesOf(label);
    return (codes.length > 0 ? codes : [iso_code]).some((code) => code !== null && wanted.includes(code));
  };
  const found = ranked(
    listed.filter(isMeant).map((region) => ({ ...region, fit: region.name_key === value ? 0 : 1 })),
  );
  const [best] = found;
  if (!best) return { known: listed.map(({ label }) => label) };
  const meanings = best.weight > 0 ? found : [best];
  return {
    value: best.name_key,
    notes: best.name_key === value ? [] : [tookNote(text, meanings, 'Give that name to select it.')],
  };
}

export async function resolveCountry(question: Question): Promise<Answer> {
  const counted =
    question.needs.includes('airlines') && !question.needs.includes('airports') ? 'airlines' : 'airports';
  const counts = (table: string): number => Number(table === counted);
  const listed = await rowsOf<Listed>(
    question.engine,
    `select name_key, max(label) as label, min(iso_code) as iso_code, sum(weight) as weight
    from (
      select country_key as name_key, country as label, cast(null as varchar) as iso_code, ${counts('airports')} as weight from airports
      union all select country_key, country, null, ${counts('airlines')} from airlines
      union all select name_key, name, iso_code, 0 from countries
    ) as named
    where name_key is not null group by name_key order by 2`,
  );
  return answerFrom(listed, question, countriesCalled);
}

export async function resolveState(question: Question): Promise<Answer> {
  const listed = await rowsOf<Listed>(
    question.engine,
    'select state as label, state_key as name_key, cast(null as varchar) as iso_code, 1 as weight from states order by 1',
  );
  return answerFrom(listed, question, usStatesCalled);
}
