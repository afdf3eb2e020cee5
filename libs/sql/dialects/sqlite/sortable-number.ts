import { type Exact, fromDecimal, toDecimal } from '../../../edm/index.js';

// SQLite has no number beyond a double or 64 bits. A computed one is kept as text that sorts as the number
// does, so that comparing, grouping, MIN and MAX need no help: a letter for the sign, the exponent, the digits.

const [NEGATIVE, ZERO, POSITIVE] = ['a', 'b', 'c'];
const EXPONENT_WIDTH = 8;
const BIAS = 50_000_000;
/** Sorts after every digit, which puts -1 after -1.5. */
const END = '~';

const complement = (digits: string): string => digits.replace(/\d/g, (digit) => String(9 - Number(digit)));

export function toSortable(value: Exact): string {
  if (value === 0) return ZERO;
  const text = (typeof value === 'number' ? value : toDecimal(value)).toExponential();
  const [start, end] = [text.startsWith('-') ? 1 : 0, text.indexOf('e')];
  const exponent = String(Number(text.slice(end + 1)) + BIAS).padStart(EXPONENT_WIDTH, '0');
  const body = exponent + text.charAt(start) + text.slice(start + 2, end);
  return start > 0 ? NEGATIVE + complement(body) + END : POSITIVE + body;
}

export function isSortable(text: string): boolean {
  return /^(?:b|c\d{9,}|a\d{9,}~)$/.test(text);
}

export function fromSortable(text: string): Exact {
  if (text === ZERO) return 0;
  const negative = text.startsWith(NEGATIVE);
  const body = negative ? complement(text.slice(1, -1)) : text.slice(1);
  const digits = body.slice(EXPONENT_WIDTH);
  const exponent = Number(body.slice(0, EXPONENT_WIDTH)) - BIAS;
  const number = `${negative ? '-' : ''}0.${digits}e${exponent + 1}`;
  // Any 15 digits survive a double.
  return digits.length <= 15 && Math.abs(exponent) < 15
    ? Number(number)
    : fromDecimal(toDecimal(0).plus(number));
}
