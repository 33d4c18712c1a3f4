import { element } from '../../site/client/dom.js';
import { endBusy, isPlainClick, startBusy } from './busy.js';

type Field = HTMLInputElement | HTMLSelectElement | HTMLTextAreaElement;

const CANCELLED = 'The query was cancelled.';
const NO_SERVER = 'The server does not answer. Is airlake serve still running?';

let mount: (root: ParentNode) => void;
let running: AbortController | undefined;
/** The address whose answer the page shows. */
let shown = here();

function here(): string {
  return location.pathname + location.search;
}

/** The old answer goes, as it is not that of the question above it. */
function tell(message: string): void {
  document
    .querySelector('#answer')
    ?.replaceChildren(element('p', { className: 'failure', role: 'alert' }, message));
}

/** Fetches a page and puts one part of it in place of this page's, so that the focus and the scroll stay. */
async function load(address: string, part: '#answer' | 'main'): Promise<void> {
  running?.abort();
  const own = new AbortController();
  running = own;
  startBusy(() => own.abort());
  document.querySelector('#answer')?.setAttribute('aria-busy', 'true');
  const text = await fetch(address, { signal: own.signal })
    .then((response) => response.text())
    .catch(() => undefined);
  if (running !== own) return;
  endBusy();
  document.querySelector('#answer')?.removeAttribute('aria-busy');
  if (text === undefined) return tell(own.signal.aborted ? CANCELLED : NO_SERVER);
  const page = new DOMParser().parseFromString(text, 'text/html');
  const selector = page.querySelector(part) ? part : 'main';
  const [old, fresh] = [document.querySelector(selector), page.querySelector(selector)];
  if (!old || !fresh) return location.assign(address);
  if (address !== here()) history.pushState(null, '', address);
  shown = address;
  document.title = page.title;
  // The form stays, but more periods may have been loaded meanwhile.
  for (const { id, dataset } of page.querySelectorAll<HTMLElement>('[data-choices]'))
    document.getElementById(id)?.setAttribute('data-choices', dataset.choices ?? '');
  // Its pictures are not drawn yet, and a page that is shorter for a moment would scroll.
  document.body.style.minHeight = `${document.body.offsetHeight}px`;
  old.replaceWith(fresh);
  mount(fresh);
  document.body.style.minHeight = '';
}

function addressOf(form: HTMLFormElement): string {
  const asked = [...form.querySelectorAll<Field>('[name]')]
    .map(({ name, value, dataset }) => [name, value.trim() === dataset.default ? '' : value.trim()])
    .filter(([, value]) => value !== '');
  return `${form.getAttribute('action')}${asked.length > 0 ? `?${new URLSearchParams(asked)}` : ''}`;
}

export function mountLiveForm(form: HTMLFormElement): void {
  form.addEventListener('submit', (event) => {
    event.preventDefault();
    void load(addressOf(form), '#answer');
  });
  // A report takes one period, so the one just given takes the other's place.
  form.addEventListener('input', ({ target }) => {
    const periods = [...form.querySelectorAll<HTMLInputElement>('[data-period]')];
    if (periods.some((field) => field === target))
      for (const field of periods) if (field !== target) field.value = '';
  });
  if (!form.hasAttribute('data-eager')) return;
  form.addEventListener(
    'change',
    ({ target }) => target instanceof HTMLSelectElement && form.requestSubmit(),
  );
  form.addEventListener('chosen', () => form.requestSubmit());
}

export function watchHistory(mountPart: typeof mount): void {
  mount = mountPart;
  addEventListener('popstate', () => here() !== shown && void load(here(), 'main'));
  document.addEventListener('click', async (event) => {
    const link = event.target instanceof Element ? event.target.closest<HTMLElement>('a[data-live]') : null;
    if (!link || !isPlainClick(event)) return;
    event.preventDefault();
    await load(link.getAttribute('href') ?? '', '#answer');
    const links = [...document.querySelectorAll<HTMLElement>('a[data-live]')];
    (links.find(({ dataset }) => dataset.live === link.dataset.live) ?? links[0])?.focus();
  });
}
