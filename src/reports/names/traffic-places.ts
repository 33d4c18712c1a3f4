import { literals } from '../../shared/sql.js';
import { activitySql } from './activity.js';
import { isRegion, type KnownAirport, mayBeCalled, namesOf, placesCalled } from './gazetteer.js';
import { type Answer, type Question, rowsOf, tookNote } from './vocabulary.js';

/** Each code as the best look-up has it, in the order of `airport_labels`, and the codes that only the traffic has. */
function airportsSql(question: Question, condition: string): string {
  return `
    with listed as (
      select 1 as preference, a.airport_code as code, a.name, coalesce(a.city, a.market) as city,
        coalesce(m.name, a.market) as market, cast(null as varchar) as state, a.country_code as country
      from bts_airports as a left join markets as m on m.market_id = a.market_id where a.holds_code
      union all
      select 2, airport_code, name, city, null, state_code, country from expo_airports
      union all
      select 3, a.iata, a.name, a.city, null, s.state, a.country
      from airports as a left join airport_states as s on s.airport_id = a.airport_id
      where a.is_airport and a.iata is not null
    ),
    preferred as (
      select * from (
        select listed.*, row_number() over (partition by code order by preference, name, state) as place from listed
      ) as placed where place = 1
    ),
    known as (
      select coalesce(l.code, t.code) as code, l.name, l.city, l.market, l.state, l.country, coalesce(t.weight, 0) as weight
      from preferred as l full join (${activitySql(question, ['origin', 'dest'])}) as t on t.code = l.code
    )
    select known.*, i.icao, cast(null as integer) as city_id
    from known left join (select iata, min(icao) as icao from airports group by iata) as i on i.iata = known.code
    where ${condition}`;
}

/** BTS writes the state or country after the city, as in "Portland, ME" and "London, United Kingdom". */
function withCityAlone(airport: KnownAirport): KnownAirport {
  const [, city, region] = /^(.*), ([^,(]+?)(?: \(.*\))?$/.exec(airport.city ?? '') ?? [];
  if (city === undefined || region === undefined) return airport;
  return region.length === 2
    ? { ...airport, city, state: region, country: airport.country ?? 'US' }
    : { ...airport, city, country: region };
}

async function airportsWhere(question: Question, condition: string): Promise<KnownAirport[]> {
  return (await rowsOf<KnownAirport>(question.engine, airportsSql(question, condition))).map(withCityAlone);
}

const CODE_LIST = /^[A-Z0-9]{3,5}(\+[A-Z0-9]{3,5})+$/;

async function resolveList(question: Question): Promise<Answer> {
  const codes = question.value.split('+');
  const found = await airportsWhere({ ...question, periods: [] }, `code in (${literals(codes)})`);
  const unknown = codes.filter((code) => !found.some((airport) => airport.code === code));
  return unknown.length === 0
    ? { value: question.value, notes: [] }
    : { known: [], advice: `It does not know ${unknown.join(', ')}.` };
}

/** The codes of all the airports that a text means, joined by `+`; with `isSingle` only the busiest. */
export async function resolveAirports(question: Question, isSingle: boolean): Promise<Answer> {
  const { text, value } = question;
  if (!isSingle && CODE_LIST.test(value)) return resolveList(question);
  let places = placesCalled(text, await airportsWhere(question, mayBeCalled(text)));
  if (places.length === 0) {
    // A code that no look-up has may still have traffic in another period.
    const all = await airportsWhere({ ...question, periods: [] }, 'true');
    places = placesCalled(
      text,
      all.map((airport) => ({ ...airport, weight: 0 })),
    );
    const hasNames = all.some(({ name }) => name !== null);
    const advice = isRegion(text)
      ? 'Give a city or an airport, not a state or country.'
      : hasNames
        ? undefined
        : 'Give a code: names need a look-up, such as T_MASTER_CORD.csv from BTS.';
    if (places.length === 0) return { known: namesOf(all), advice };
  }
  const airports = places[0]?.airports ?? [];
  const codes = airports.slice(0, isSingle ? 1 : undefined).map(({ code }) => code);
  const served = airports.filter(({ weight }) => weight > 0);
  const notes =
    codes.join() === value && places.length === 1
      ? []
      : [tookNote(text, places, 'Give the codes to select one.')];
  if (isSingle && served.length > 1)
    notes.push(`This report takes one airport, so it is for the busiest, ${codes.join()}.`);
  if (served.length === 0 && question.table)
    notes.push(`The lake has no ${question.table.name} from or to ${places[0]?.label} in these months.`);
  return { value: codes.join('+'), notes };
}
