import { expectationOf, shown } from '../../reports/bind.js';
import { PARAMETER_TYPES } from '../../reports/parameter-types.js';
import type { Parameter } from '../../reports/report.js';
import type { Period } from '../../schema/period.js';
import { type Html, html } from '../../site/html.js';
import { addressOf } from '../addresses.js';
import type { Given } from '../answers.js';
import { periodChoices } from '../periods.js';
import { kindOf } from '../suggestions.js';
import type { Visit } from '../visit.js';

const LABELS = new Map(Object.entries({ by: 'Group by', top: 'Rows', since: 'Compared with' }));

function isPeriod({ type }: Parameter): boolean {
  return type.picks !== undefined || type.isPeriod !== undefined;
}

/** Where and who, then when, then the rest, and how many last. */
function placeOf(parameter: Parameter): number {
  const { type } = parameter;
  return type.vocabulary
    ? 0
    : isPeriod(parameter) || type === PARAMETER_TYPES.date
      ? 1
      : type === PARAMETER_TYPES.top
        ? 3
        : 2;
}

/** The parameters in an address. A form sends every field, so one that is empty or at its default was not asked for. */
export function givenIn(query: Record<string, string>, parameters: Parameter[]): Given {
  const isAsked = ([name, value]: [string, string]): boolean => {
    const parameter = parameters.find((one) => one.name === name);
    return value.trim() !== '' && !(parameter && value.trim() === shown(parameter, parameter.default));
  };
  return Object.fromEntries(
    Object.entries(query)
      .filter(([name]) => !name.startsWith('_'))
      .map(([name, value]): [string, string] => [name.replaceAll('_', '-'), value])
      .filter(isAsked),
  );
}

function control(parameter: Parameter, typed: string | undefined, loaded: Period[]): Html {
  const { name, type } = parameter;
  const usual = shown(parameter, parameter.default);
  const common = html`id="field-${name}" name="${name}" data-default="${usual}" aria-describedby="about-${name}"`;
  const choices = type.sqlType === 'boolean' ? ['any', 'yes', 'no'] : parameter.choices;
  if (choices) {
    const meant = type.parse(typed ?? usual);
    const chosen = typeof meant === 'boolean' ? (meant ? 'yes' : 'no') : String(meant ?? typed ?? usual);
    // A wrong value in the address stays in sight, beside the message about it.
    const options = [...new Set([...choices, chosen])].map(
      (choice) => html`<option value="${choice}"${choice === chosen && html` selected`}>${choice}`,
    );
    return html`<select ${common}>${options}</select>`;
  }
  const value = typed ?? (parameter.default === null ? '' : usual);
  if (type === PARAMETER_TYPES.date && (value === '' || type.parse(value)))
    return html`<input ${common} type="date" value="${value}">`;
  const kind = kindOf(type);
  const offers = isPeriod(parameter)
    ? html` data-choices="${JSON.stringify(periodChoices(type, loaded))}"${type.isPeriod !== 'earlier' && html` data-period`}`
    : kind && html` data-suggest="${addressOf('/suggestions', { kind })}"`;
  return html`<input ${common} value="${value}" placeholder="${usual === 'none' ? 'or a range' : usual}" autocomplete="off" spellcheck="false"${offers}>`;
}

function field(parameter: Parameter, given: Given, loaded: Period[]): Html {
  const { name, type, description } = parameter;
  const about = `${description} Takes ${expectationOf(parameter)}.`;
  const width =
    type.vocabulary || type === PARAMETER_TYPES.text ? 'wide' : type.sqlType === 'integer' ? 'narrow' : '';
  return html`<div class="field ${width}" title="${about}">
<label for="field-${name}">${LABELS.get(name) ?? name.charAt(0).toUpperCase() + name.slice(1).replaceAll('-', ' ')}</label>
${control(parameter, Object.hasOwn(given, name) ? given[name] : undefined, loaded)}
<span id="about-${name}" hidden>${about}</span></div>`;
}

/** On a lake that costs nothing to ask, a choice from a list is answered at once. */
export function formFor(
  { service }: Visit,
  path: string,
  parameters: Parameter[],
  given: Given,
  loaded: Period[],
): Html | false {
  const fields = parameters
    .toSorted((a, b) => placeOf(a) - placeOf(b))
    .map((parameter) => field(parameter, given, loaded));
  return (
    fields.length > 0 &&
    html`<form class="question" action="${path}" autocomplete="off" data-live${!service.lake.isBilled && html` data-eager`}>${fields}<button>Show</button></form>`
  );
}

export function parameterMeanings(parameters: Parameter[]): Html | false {
  const meanings = parameters.map(
    (parameter) =>
      html`<dt><code>${parameter.name}</code><dd>${parameter.description} Takes ${expectationOf(parameter)}.`,
  );
  return (
    meanings.length > 0 &&
    html`<details><summary>What the fields take</summary><dl>${meanings}</dl></details>`
  );
}
