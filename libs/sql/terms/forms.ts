import {
  compareExact,
  Edm,
  type Exact,
  formatExact,
  fromBigInt,
  fromDecimal,
  fromNumber,
  parseExact,
  type Scalar,
  toDecimal,
} from '../../edm/index.js';
import { asIs, type Form, type Hint } from './term.js';

// Parts of forms that the dialects have in common.

const [MIN_INT64, MAX_INT64] = [-(2n ** 63n), 2n ** 63n - 1n];

export const textual = {
  encode: String,
  select: asIs,
  decode: (selected: unknown) =>
    typeof selected === 'string' || typeof selected === 'number' ? String(selected) : undefined,
} satisfies Partial<Form>;

export const logical = {
  encode: Number,
  select: asIs,
  decode: (selected: unknown) => Number(selected) !== 0,
} satisfies Partial<Form>;

export const hexadecimal = {
  encode: String,
  decode: (selected: unknown) => String(selected).toLowerCase(),
} satisfies Partial<Form>;

export const exact = {
  encode: (value: Scalar) => formatExact(value as Exact),
  decode: decodeExact,
} satisfies Partial<Form>;

export function decodeExact(selected: unknown): Exact | undefined {
  if (typeof selected === 'number') return fromNumber(selected);
  if (typeof selected === 'bigint') return fromBigInt(selected);
  if (typeof selected !== 'string') return undefined;
  // A computed value may be longer than a literal is allowed to be.
  return (
    parseExact(selected) ??
    (/^-?\d+(?:\.\d+)?$/.test(selected) ? fromDecimal(toDecimal(0).plus(selected)) : undefined)
  );
}

export function fitsInt64(value: Exact): boolean {
  return typeof value === 'bigint' ? value >= MIN_INT64 && value <= MAX_INT64 : Number.isInteger(value);
}

export function floorToInt64(value: Scalar): Scalar | undefined {
  const number = value as Exact;
  if (fitsInt64(number)) return value;
  if (typeof number === 'number') return Math.floor(number);
  if (compareExact(number, MIN_INT64) < 0) return undefined;
  return compareExact(number, MAX_INT64) > 0 ? MAX_INT64 : fromDecimal(toDecimal(number).floor());
}

/** The two ways in which a column of text may hold a GUID. The first sorts before the second. */
export function guidCases(value: Scalar): [upper: string, lower: string] {
  return [String(value).toUpperCase(), String(value)];
}

/** For a column of one kind of number under a property of another, where conversion may round. */
export function nearby(to: 'float' | 'exact', tolerance: number): Hint['range'] {
  const bound = (value: number): Scalar | undefined =>
    !(Math.abs(value) < 1e30) ? undefined : to === 'float' ? value : Edm.Decimal.fromJs(value);
  return (value) => {
    const margin = Math.abs(Number(value)) * tolerance + 1e-20;
    return [bound(Number(value) - margin), bound(Number(value) + margin)];
  };
}

/** Days between which a date or timestamp lies, in whatever time zone it is written. */
export const daysAround: Hint['range'] = (value) => [shiftDay(value, -1), shiftDay(value, 2)];

function shiftDay(value: Scalar, days: number): Scalar | undefined {
  return Edm.Date.fromJs(new Date(Date.parse(String(value).slice(0, 10)) + days * 86_400_000));
}
