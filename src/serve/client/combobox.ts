import { element } from '../../site/client/dom.js';
import type { Suggestion } from '../suggestion.js';
import { leaveFor } from './busy.js';

let made = 0;

async function suggestionsFor({ dataset }: HTMLInputElement, text: string): Promise<Suggestion[]> {
  if (dataset.choices) {
    const typed = text.trim().toLowerCase();
    const choices: Suggestion[] = JSON.parse(dataset.choices);
    // After the two dots of a range, its end is completed.
    const [, start = '', end = typed] = /^(.*\.\.)(.*)$/.exec(typed) ?? [];
    return choices
      .filter(({ value, name }) => [value, name].some((words) => words.toLowerCase().includes(end)))
      .filter(({ value }) => start === '' || /^\d/.test(value))
      .map((choice) => ({ ...choice, value: start + choice.value }));
  }
  const address = new URL(dataset.suggest ?? '', location.href);
  address.searchParams.set('q', text);
  const response = await fetch(address).catch(() => undefined);
  return response?.ok ? response.json() : [];
}

function optionOf({ code, name, detail }: Suggestion, id: string): HTMLElement {
  return element(
    'li',
    { id, role: 'option' },
    ...(code ? [element('b', {}, code), ' '] : []),
    element('span', {}, name),
    ...(detail ? [' ', element('small', {}, detail)] : []),
  );
}

/** A field with a list under it, as in ARIA's combobox pattern. What is typed stands unless a line is chosen. */
export function mountCombobox(input: HTMLInputElement): void {
  const list = element('ul', {
    id: `suggestions-${++made}`,
    className: 'suggestions',
    role: 'listbox',
    ariaLabel: 'Suggestions',
    tabIndex: -1,
  });
  let offered: Suggestion[] = [];
  let active = -1;
  /** Replies can come out of order, or after the list was closed. */
  let latest = 0;
  input.after(list);
  Object.assign(input, { role: 'combobox', ariaAutoComplete: 'list' });
  input.setAttribute('aria-controls', list.id);

  function activate(index: number): void {
    active = index;
    for (const [place, option] of [...list.children].entries()) option.ariaSelected = String(place === index);
    const option = list.children[index];
    option?.scrollIntoView({ block: 'nearest' });
    if (option) input.setAttribute('aria-activedescendant', option.id);
    else input.removeAttribute('aria-activedescendant');
  }

  function offer(suggestions: Suggestion[]): void {
    offered = suggestions;
    list.replaceChildren(
      ...suggestions.map((suggestion, index) => optionOf(suggestion, `${list.id}-${index}`)),
    );
    list.hidden = suggestions.length === 0;
    input.ariaExpanded = String(!list.hidden);
    activate(-1);
    list.style.translate = '';
    const beyond = list.getBoundingClientRect().right - document.documentElement.clientWidth + 8;
    if (beyond > 0) list.style.translate = `-${beyond}px`;
  }

  function close(): void {
    latest++;
    offer([]);
  }

  async function open(text: string): Promise<void> {
    const own = ++latest;
    const suggestions = await suggestionsFor(input, text);
    if (own === latest) offer(suggestions);
  }

  function choose({ value, href }: Suggestion): void {
    if (href) leaveFor(href);
    else {
      input.value = value;
      for (const name of ['input', 'chosen']) input.dispatchEvent(new Event(name, { bubbles: true }));
    }
    close();
  }

  const openAll = (): Promise<void> => open(input.dataset.choices ? '' : input.value);
  input.addEventListener('input', ({ isTrusted }) => isTrusted && void open(input.value));
  input.addEventListener('focus', () => input.select());
  input.addEventListener('click', () => list.hidden && void openAll());
  input.addEventListener('blur', close);
  input.addEventListener('keydown', (event) => {
    const chosen = offered[active];
    if (event.key === 'ArrowDown' || event.key === 'ArrowUp') {
      event.preventDefault();
      if (list.hidden) void openAll().then(() => activate(0));
      else
        activate(
          event.key === 'ArrowDown'
            ? (active + 1) % offered.length
            : (active < 1 ? offered.length : active) - 1,
        );
    } else if (event.key === 'Enter' && chosen) {
      event.preventDefault();
      choose(chosen);
    } else if (event.key === 'Enter' || event.key === 'Escape') {
      if (event.key === 'Escape' && !list.hidden) event.preventDefault();
      close();
    }
  });
  // The field keeps the focus.
  list.addEventListener('mousedown', (event) => event.preventDefault());
  list.addEventListener('click', ({ target }) => {
    const chosen =
      offered[[...list.children].findIndex((option) => target instanceof Node && option.contains(target))];
    if (chosen) choose(chosen);
  });
  close();
}
