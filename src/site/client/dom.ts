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

const adoptedStyles = new Set<string>();

/** Plot puts a style element in each picture, which a strict content security policy would refuse. */
function adoptStyles(picture: Element): void {
  for (const style of picture.querySelectorAll('style')) {
    style.remove();
    if (adoptedStyles.has(style.textContent)) continue;
    adoptedStyles.add(style.textContent);
    const sheet = new CSSStyleSheet();
    sheet.replaceSync(style.textContent);
    document.adoptedStyleSheets = [...document.adoptedStyleSheets, sheet];
  }
}

/** Draws at the element's width, and again when that changes. Returns a way to draw again at once. */
export function drawToFit(holder: HTMLElement, draw: (width: number) => Element[]): () => void {
  let drawnAt = 0;
  const redraw = (): void => {
    drawnAt = holder.clientWidth;
    const pictures = draw(Math.max(NARROWEST, drawnAt));
    pictures.forEach(adoptStyles);
    holder.replaceChildren(...pictures);
    // Hundreds of marks would each be a stop of the Tab key. The table has the same links.
    for (const link of holder.querySelectorAll('svg a')) link.setAttribute('tabindex', '-1');
  };
  const onResize = (): void => {
    if (!holder.isConnected) removeEventListener('resize', onResize);
    else if (holder.clientWidth !== drawnAt) redraw();
  };
  addEventListener('resize', onResize);
  redraw();
  return redraw;
}
