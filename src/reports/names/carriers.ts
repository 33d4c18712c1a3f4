import { activitySql } from './activity.js';
import {
  type Answer,
  type Meaning,
  type Question,
  ranked,
  rowsOf,
  squashed,
  tookNote,
  wordsOf,
} from './vocabulary.js';

/** One of a carrier's names. */
interface Carrier {
  code: string;
  name: string | null;
  /** What the query is to compare with. */
  value: string;
  weight: number;
}

const COMMON_WORDS = new Set(
  'air airline airlines airways lines inc co corp corporation llc ltd the'.split(' '),
);

function distinctive(name: string): string {
  return wordsOf(name.replace(/\(.*\)/, ''))
    .filter((word) => !COMMON_WORDS.has(word))
    .join('');
}

/** A code, then a whole name, then its start, then any part that begins a word or is long enough to be no accident. */
function fitOf({ code, name }: Carrier, text: string): number | undefined {
  const wanted = squashed(text);
  if (wanted === squashed(code)) return 0;
  if (name === null || wanted.length < 3 || distinctive(text) === '') return undefined;
  if (wanted === squashed(name)) return 1;
  const words = wordsOf(name.replace(/\(.*\)/, ''));
  const start = words.findIndex((_, index) => words.slice(index).join('').startsWith(wanted));
  if (start === 0 || distinctive(text) === distinctive(name)) return 2;
  return start > 0 || (wanted.length > 3 && words.join('').includes(wanted)) ? 3 : undefined;
}

function answerFrom(carriers: Carrier[], { text, value }: Question): Answer | undefined {
  const found = ranked(
    carriers.flatMap((carrier): (Carrier & Meaning)[] => {
      const fit = fitOf(carrier, text);
      const label = carrier.name === null ? carrier.code : `${carrier.name} (${carrier.code})`;
      return fit === undefined ? [] : [{ ...carrier, fit, label }];
    }),
  ).filter(({ code }, index, all) => all.findIndex((other) => other.code === code) === index);
  const [best] = found;
  if (!best) return undefined;
  const isCertain = best.fit === 0 || best.value === value;
  return {
    value: best.value,
    notes: isCertain ? [] : [tookNote(text, found, 'Give the code to select one.')],
  };
}

function namesOf(carriers: Carrier[]): string[] {
  const flying = carriers.filter(({ weight }) => weight > 0).toSorted((a, b) => b.weight - a.weight);
  return flying.flatMap(({ code, name }) =>
    name === null ? [code] : [name, code, name.split(' ')[0] ?? name],
  );
}

/** A BTS carrier's code, from that or from any of the names that it has had. */
export async function resolveCarrier(question: Question): Promise<Answer> {
  const carriersIn = (periods: Question['periods']): Promise<Carrier[]> =>
    rowsOf(
      question.engine,
      `select coalesce(n.code, t.code) as code, coalesce(n.code, t.code) as value, n.name, coalesce(t.weight, 0) as weight
      from (
        select carrier_code as code, listed_name as name from carrier_labels
        union select carrier_code, latest_name from carrier_labels
        union select carrier_code, name from carrier_periods
      ) as n full join (${activitySql({ ...question, periods }, ['carrier_code'])}) as t on t.code = n.code
      order by 1, 3`,
    );
  const inPeriod = answerFrom(await carriersIn(question.periods), question);
  if (inPeriod) return inPeriod;
  const all = await carriersIn([]);
  const hasNames = all.some(({ name }) => name !== null);
  const advice = hasNames
    ? undefined
    : 'Give a code: names need a look-up, such as L_UNIQUE_CARRIERS.csv from BTS.';
  return answerFrom(all, question) ?? { known: namesOf(all), advice };
}

/** The `name_key` of an airline in `route_airlines`, unless the text is a code there. */
export async function resolveAirline(question: Question): Promise<Answer> {
  const airlines = await rowsOf<Carrier>(
    question.engine,
    `select a.airline_code as code, a.name, a.name_key as value, count(*) as weight
    from route_airlines as a join routes as r on r.airline_code = a.airline_code group by 1, 2, 3 order by 1`,
  );
  const { value } = question;
  if (airlines.some((airline) => [airline.code.toLowerCase(), airline.value].includes(value)))
    return { value, notes: [] };
  return answerFrom(airlines, question) ?? { known: namesOf(airlines) };
}
