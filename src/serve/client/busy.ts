import { element } from '../../site/client/dom.js';

/** An answer that comes sooner needs no word. */
const QUIET_MS = 350;

const words = element('span');
const button = element('button', { type: 'button' }, 'Cancel');
const bar = element('div', { className: 'busy', role: 'status', hidden: true }, words, button);
let timer: number | undefined;

export function endBusy(): void {
  clearTimeout(timer);
  bar.hidden = true;
  button.onclick = null;
}

/** Shows how long the answer has taken, and a way to stop it. The server stops a query whose request has gone. */
export function startBusy(cancel: () => void): void {
  endBusy();
  const started = Date.now();
  const tick = (): void => {
    const seconds = Math.floor((Date.now() - started) / 1000);
    words.replaceChildren(
      'Running…',
      element('span', { ariaHidden: 'true' }, seconds > 0 ? ` ${seconds} s` : ''),
    );
    bar.hidden = false;
    timer = setTimeout(tick, 1000);
  };
  timer = setTimeout(tick, QUIET_MS);
  button.onclick = () => {
    endBusy();
    cancel();
  };
}

export function isPlainClick(event: MouseEvent): boolean {
  return !(event.defaultPrevented || event.ctrlKey || event.metaKey || event.shiftKey || event.altKey);
}

export function leaveFor(address: string): void {
  startBusy(() => stop());
  location.assign(address);
}

/** The same for a page that a link leads to. */
export function watchLeaving(): void {
  document.body.append(bar);
  addEventListener('click', (event) => {
    const link = event.target instanceof Element ? event.target.closest('a') : null;
    const isAway = link && !link.matches('[data-download], [href*="#"]');
    if (isAway && isPlainClick(event)) startBusy(() => stop());
  });
  addEventListener(
    'keydown',
    ({ key, defaultPrevented }) => key === 'Escape' && !defaultPrevented && button.click(),
  );
  addEventListener('pagehide', endBusy);
}
