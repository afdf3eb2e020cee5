import { Decimal } from 'decimal.js';

/**
 * A number with every digit kept. A JavaScript number stands for the decimal that it prints as; only what no
 * number prints as is a bigint (if whole) or a `Decimal`. Numbers are the fast and usual case.
 */
export type Exact = number | bigint | Decimal;

/** Bounds the work that one value can cause: `1e999999999` is short to write and long to print. */
const MAX_DIGITS = 200;

const BigDecimal = Decimal.clone({ precision: 4 * MAX_DIGITS, rounding: Decimal.ROUND_HALF_UP });

const DECIMAL = /^[+-]?\d+(?:\.\d+)?(?:e[+-]?\d{1,3})?$/i;

export function toDecimal(value: Exact): Decimal {
  return typeof value === 'object' ? value : new BigDecimal(value.toString());
}

export function fromDecimal(value: Decimal): Exact {
  if (value.isInteger()) return fromBigInt(BigInt(value.toFixed()));
  const number = value.toNumber();
  return value.equals(number) ? number : value;
}

export function fromBigInt(value: bigint): number | bigint {
  const number = Number(value);
  return Number.isSafeInteger(number) ? number : value;
}

export function fromNumber(value: number): Exact | undefined {
  if (!Number.isFinite(value)) return undefined;
  // Adding 0 turns -0 into 0.
  return Math.abs(value) <= Number.MAX_SAFE_INTEGER ? value + 0 : fromDecimal(toDecimal(value));
}

export function parseExact(text: string): Exact | undefined {
  if (text.length > MAX_DIGITS || !DECIMAL.test(text)) return undefined;
  // Any 15 digits survive a double.
  if (text.length <= 15 && !/e/i.test(text)) return Number(text) + 0;
  const value = new BigDecimal(text);
  return Math.abs(value.e) > MAX_DIGITS ? undefined : fromDecimal(value);
}

/** Never with an exponent. */
export function formatExact(value: Exact): string {
  if (typeof value === 'object') return value.toFixed();
  const text = value.toString();
  return text.includes('e') ? toDecimal(value).toFixed() : text;
}

export function compareExact(a: Exact, b: Exact): number {
  if (typeof a === 'object' || typeof b === 'object') return toDecimal(a).comparedTo(toDecimal(b));
  return a < b ? -1 : a > b ? 1 : 0;
}
