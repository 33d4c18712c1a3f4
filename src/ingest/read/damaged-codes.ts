import type { Field } from '../../datasets/dataset.js';

const SCIENTIFIC = /^(\d+)(?:[.,](\d+))?(e)(\+?)(\d+)$/i;
const MONTH = '(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)';
/** What a spreadsheet makes of 0E8, 1MAR and DEC1. */
const NUMBER_OR_DATE = new RegExp(
  `^(\\d+([.,]\\d+e[-+]?|e[-+])\\d+|\\d\\d?[-.] ?${MONTH}(-\\d+)?|${MONTH}-\\d+|\\d{4}-\\d\\d-\\d\\d( 00:00:00)?)$`,
  'i',
);
const MAY_BE_DAMAGED = /^\d+\D|-/;
const DIGITS = /^\d+([.,]0+)?$/;
/** `320 319` is one number to a spreadsheet that puts spaces between thousands. */
const JOINED_CODES = /^\d{3}([,.\u202f]?\d{3})*([.,]0{1,2})?$/;
const SPREADSHEET_ERROR = /^#(NAME\?|VALUE!|REF!|DIV\/0!|NUM!|NULL!|#{2,})$/;

export function isSpreadsheetError(text: string): boolean {
  return SPREADSHEET_ERROR.test(text);
}

/** The code as it was before a spreadsheet or R took it for a number, or undefined if that cannot be known. */
export function mendedCode(field: Field, text: string): string | undefined {
  if (field.listsCodes && JOINED_CODES.test(text)) return text.match(/\d{3}/g)?.join(' ');
  if (field.hasLetter && DIGITS.test(text)) return undefined;
  if (!MAY_BE_DAMAGED.test(text)) return text;
  const number = field.numeral ? writtenOut(text, Boolean(field.isNumber)) : undefined;
  return number ?? (NUMBER_OR_DATE.test(text) ? undefined : text);
}

function writtenOut(text: string, isNumber: boolean): string | undefined {
  const [, whole, decimals = '', letter, plus, exponent] = SCIENTIFIC.exec(text) ?? [];
  if (whole === undefined) return undefined;
  const zeros = Number(exponent) - decimals.length;
  const value = Number(`${whole}.${decimals}e${exponent}`);
  if (!Number.isInteger(value) || value < 1 || value >= 1e7) return undefined;
  // R writes a small e and every digit. Excel writes a capital, and rounds: 1.23E+03 may have been 1234.
  const isFromR = letter === 'e';
  if (isNumber) return isFromR || !plus || zeros <= 0 || !/[1-9]/.test(decimals) ? String(value) : undefined;
  // Elsewhere 1e4 may be the code 1E4.
  return isFromR && text.length > 3 ? String(value) : undefined;
}
