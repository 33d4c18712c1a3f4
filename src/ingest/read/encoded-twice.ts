import { isUtf8 } from 'node:buffer';
import iconv from 'iconv-lite';

/** The second and later bytes of a UTF-8 character, as Windows-1252 and Latin-1 show them. */
const TRAIL = '[\\x80-\\xbf€‚ƒ„…†‡ˆ‰Š‹ŒŽ‘’“”•–—˜™š›œžŸ]';

/** The code pages in which UTF-8 is opened by mistake, each with what its accented letters then look like. */
const MISREADINGS: [codePage: string, sign: RegExp][] = [
  // A lone pair such as the É’ of CAFÉ’S is UTF-8 by chance, so other scripts need two characters in a row.
  [
    'windows-1252',
    new RegExp(`[Â-Å]${TRAIL}|È[˜™š›]|É™|(â[€‚„\\x80\\x82\\x84]|á[º»])${TRAIL}|([Æ-ð]${TRAIL}{1,3}){2}`),
  ],
  ['macintosh', /[¬√ƒ≈][^ -~]|‚Ä/],
  ['windows-1250', /[ĂĹÄ][^ -~]/],
  ['windows-1251', /[A-Za-z][ГДЕ][^ -~]|[ГДЕ][^ -~][a-z]/],
];
const ANY_SIGN = new RegExp(MISREADINGS.map(([, { source }]) => source).join('|'));
/** In text that is only partly garbled, these can be nothing else. */
const LATIN_LETTER = new RegExp(`[ÂÃ]${TRAIL}|â€${TRAIL}`, 'g');
const MOST_ROUNDS = 3;

type CodePage = { sign: RegExp; bytes: Map<string, number> };

/** Made only for a file that needs them. */
let codePages: CodePage[] | undefined;

function codePageOf([name, sign]: [string, RegExp]): CodePage {
  const bytes = new Map<string, number>();
  for (let byte = 0; byte < 256; byte++) {
    // Latin-1 passes every byte through, and so does Windows where a code page has a gap.
    if (byte < 0xa0) bytes.set(String.fromCharCode(byte), byte);
    bytes.set(iconv.decode(Buffer.of(byte), name), byte);
  }
  bytes.delete('\ufffd');
  return { sign, bytes };
}

function decoded(text: string, page?: CodePage): string | undefined {
  const original = Buffer.from([...text].map((character) => page?.bytes.get(character) ?? 0xff));
  return isUtf8(original) ? original.toString() : undefined;
}

function decodedOnce(text: string): string {
  codePages ??= MISREADINGS.map(codePageOf);
  return (
    codePages.map((page) => (page.sign.test(text) ? decoded(text, page) : undefined)).find(Boolean) ??
    text.replace(LATIN_LETTER, (found) => decoded(found, codePages?.[0]) ?? found)
  );
}

/** Undoes the misreading of UTF-8, and leaves other text as it is. */
export function decodedAgain(text: string): string {
  let mended = text;
  for (let round = 0; round < MOST_ROUNDS && ANY_SIGN.test(mended); round++) mended = decodedOnce(mended);
  return mended;
}
