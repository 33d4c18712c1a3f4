import { literals } from '../../shared/sql.js';
import { metroAreaWithCode } from './metro-areas.js';
import { usStatesCalled } from './regions.js';
import { resolveAirports } from './traffic-places.js';
import {
  type Answer,
  type Meaning,
  type Question,
  ranked,
  rowsOf,
  squashed,
  tookNote,
} from './vocabulary.js';

interface City {
  name: string;
  name_key: string;
  market_id: number | null;
  weight: number;
}

const CITIES = `
  select c.name, c.name_key, c.market_id, sum(t.passengers_per_day) as weight
  from city_fares as t cross join unnest(array[t.city_1, t.city_2]) as ends (name)
  join fare_cities as c on c.name = ends.name
  group by 1, 2, 3 order by 4 desc, 1`;

/** "Dallas/Fort Worth, TX (Metropolitan Area)" has the town "Dallas/Fort Worth" and the state "TX". */
function partsOf(name: string): [town: string, state: string] {
  const [town = '', state = ''] = name.replace(/\(.*\)/, '').split(',');
  return [town.trim(), state.trim()];
}

/** The whole name, then one of the towns in it, then their start. */
function fitOf({ name }: City, text: string): number | undefined {
  const [[town, state], [wantedTown, wantedState]] = [partsOf(name), partsOf(text)];
  const isInState =
    ['', squashed(state)].includes(squashed(wantedState)) ||
    usStatesCalled(wantedState).includes(`US-${state}`);
  const wanted = squashed(wantedTown);
  if (!isInState || wanted === '') return undefined;
  if ([squashed(text), `${wanted}city`].includes(squashed(town)) || squashed(text) === squashed(name))
    return 0;
  const towns = [town, ...town.split('/')].map(squashed);
  if (towns.includes(wanted) || squashed(text) === squashed(town + state)) return 1;
  return wanted.length > 3 && towns.some((one) => one.startsWith(wanted)) ? 2 : undefined;
}

/** The markets of the airports that a text means, where Master Coordinate is loaded. */
async function marketsOf(question: Question): Promise<(number | null)[]> {
  const value = question.value.toUpperCase();
  const airports = await resolveAirports({ ...question, value, table: undefined }, false);
  if (!('value' in airports)) return [];
  const markets = await rowsOf<Pick<City, 'market_id'>>(
    question.engine,
    `select distinct market_id from bts_airports
    where holds_code and market_id is not null and airport_code in (${literals(airports.value.split('+'))})`,
  );
  return markets.map(({ market_id }) => market_id);
}

/** The `name_key` of a city of the Consumer Airfare Report, from its name or from one of its airports. */
export async function resolveFareCity(question: Question): Promise<Answer> {
  const { text } = question;
  const cities = await rowsOf<City>(question.engine, CITIES);
  const meanings = (fitFor: (city: City) => number | undefined): (City & Meaning)[] =>
    ranked(
      cities.flatMap((city) => {
        const fit = fitFor(city);
        return fit === undefined ? [] : [{ ...city, fit, label: city.name }];
      }),
    ).filter(
      // A city that DOT has renamed is one meaning.
      ({ market_id }, index, all) =>
        market_id === null || all.findIndex((other) => other.market_id === market_id) === index,
    );
  let found = meanings((city) => fitOf(city, metroAreaWithCode(text)?.name ?? text));
  if (found.length === 0) {
    const markets = await marketsOf(question);
    found = meanings(({ market_id }) => (markets.includes(market_id) ? 0 : undefined));
  }
  const [best] = found;
  if (!best) return { known: cities.flatMap(({ name }) => partsOf(name)[0].split('/')) };
  const isCertain = best.name_key === question.value;
  return {
    value: best.name_key,
    notes: isCertain ? [] : [tookNote(text, found, 'Add the state to select one.')],
  };
}
