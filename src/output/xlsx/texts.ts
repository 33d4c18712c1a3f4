import { inBatches } from '../../shared/concurrency.js';
import { escaped, MAIN, PROLOG } from './parts.js';

/** Texts are kept in memory up to this many characters in all, where each also counts for its entry. */
const MOST_SHARED = 20e6;
const ENTRY = 50;

const element = (text: string): string => `<t xml:space="preserve">${escaped(text)}</t>`;

/** A workbook lists each text once, and its cells give the place. Once the list is full, a cell holds its own. */
export class Texts {
  private readonly places = new Map<string, number>();
  private size = 0;

  /** A cell from its type onwards. Such a cell is never evaluated, whatever its text starts with. */
  cellEnd(text: string): string {
    let place = this.places.get(text);
    if (place === undefined) {
      if (this.size > MOST_SHARED) return ` t="inlineStr"><is>${element(text)}</is></c>`;
      place = this.places.size;
      this.places.set(text, place);
      this.size += text.length + ENTRY;
    }
    return ` t="s"><v>${place}</v></c>`;
  }

  *sharedXml(): Generator<string> {
    yield `${PROLOG}<sst xmlns="${MAIN}">`;
    for (const texts of inBatches([...this.places.keys()], 1000))
      yield texts.map((text) => `<si>${element(text)}</si>`).join('');
    yield '</sst>';
  }
}
