/** A window that is being resized can be narrower for a moment than a picture's margins. */
const NARROWEST = 240;

/** Text goes in as text, never as markup. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]> = {},
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

/** The small print under a picture. */
export function key(...sentences: (string | false | undefined)[]): Element {
  return element('p', { className: 'key' }, sentences.filter(Boolean).join(' '));
}

export function within<Found extends Element>(root: Element, selector: string): Found {
  const found = root.querySelector<Found>(selector);
  if (!found) throw new Error(`The page has no ${selector}.`);
  return found;
}

export function dataIn<Data>(root: Element): Data {
  return JSON.parse(within(root, 'script[type="application/json"]').textContent);
}

/** Draws at the element's width, and again when that changes. Returns a way to draw again at once. */
export function drawToFit(holder: HTMLElement, draw: (width: number) => Node[]): () => void {
  let drawnAt = 0;
  const redraw = (): void => {
    drawnAt = holder.clientWidth;
    holder.replaceChildren(...draw(Math.max(NARROWEST, drawnAt)));
  };
  addEventListener('resize', () => holder.clientWidth !== drawnAt && redraw());
  redraw();
  return redraw;
}
