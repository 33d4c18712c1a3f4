import { fold, withCommas } from '../../shared/text.js';
import { within } from './dom.js';

function sortBy(body: HTMLTableSectionElement, heading: HTMLTableCellElement): void {
  const isNumber = heading.classList.contains('n');
  const current = heading.getAttribute('aria-sort');
  const isDescending = current ? current === 'ascending' : isNumber;
  for (const other of heading.parentElement?.children ?? []) other.removeAttribute('aria-sort');
  heading.setAttribute('aria-sort', isDescending ? 'descending' : 'ascending');
  const text = (row: HTMLTableRowElement): string => row.cells[heading.cellIndex]?.textContent.trim() ?? '';
  const compare = (a: string, b: string): number =>
    isNumber ? Number(a.replaceAll(',', '')) - Number(b.replaceAll(',', '')) : a.localeCompare(b);
  const emptyLast = (a: string, b: string): number =>
    Number(a === '') - Number(b === '') || (isDescending ? compare(b, a) : compare(a, b));
  body.append(...[...body.rows].sort((a, b) => emptyLast(text(a), text(b))));
}

export function mountTable(root: Element): void {
  const body = within<HTMLTableSectionElement>(root, 'tbody');
  for (const heading of root.querySelectorAll('th'))
    within<HTMLElement>(heading, 'button').onclick = () => sortBy(body, heading);
  const filter = root.querySelector('input');
  if (!filter) return;
  const summary = within(root, '[aria-live]');
  const unfiltered = summary.textContent;
  filter.oninput = () => {
    const words = fold(filter.value).split(/\s+/).filter(Boolean);
    const rows = [...body.rows];
    for (const row of rows) {
      const text = fold([...row.cells].map((cell) => cell.textContent).join(' '));
      row.hidden = !words.every((word) => text.includes(word));
    }
    const matching = rows.filter(({ hidden }) => !hidden).length;
    summary.textContent =
      words.length > 0 ? `${withCommas(matching)} of the ${withCommas(rows.length)} rows here` : unfiltered;
  };
}
