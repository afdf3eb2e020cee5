import type { Decimal } from 'decimal.js';
import { Edm, type Exact, fromDecimal, ODataError, toDecimal } from '../../edm/index.js';
import { partial, total } from './operation.js';

const { Int32, Int64, Decimal: Dec, Double, Boolean: Bool } = Edm;

/** A quotient of decimals need not end, so it is rounded, half away from zero, to this many places. */
export const DIVISION_SCALE = 18;

/** Decimals are computed to 800 digits. A product of products would soon lose some, or take minutes to print. */
const MAX_DIGITS = 700;

function inRange(result: Decimal): Decimal {
  if (Math.max(result.e, 0) + result.decimalPlaces() < MAX_DIGITS) return result;
  throw new ODataError('LimitExceeded', `The query computes a number of more than ${MAX_DIGITS} digits.`);
}

const exactly =
  (compute: (a: Decimal, b: Decimal) => Decimal) =>
  (a: Exact, b: Exact = 0): Exact =>
    fromDecimal(inRange(compute(toDecimal(a), toDecimal(b))));

/** A zero that only the data holds gives null: an error would depend on the order in which rows are tried. */
const unlessByZero =
  <T extends Exact>(compute: (a: T, b: T) => T) =>
  (a: T, b: T): T | null =>
    b === 0 ? null : compute(a, b);

export const plus = exactly((a, b) => a.plus(b));
export const minus = exactly((a, b) => a.minus(b));
export const negated = exactly((a) => a.negated());
export const times = exactly((a, b) => a.times(b));
const remainder = unlessByZero(exactly((a, b) => a.mod(b)));
export const quotient = unlessByZero(exactly((a, b) => a.div(b).toDecimalPlaces(DIVISION_SCALE)));
const floatQuotient = unlessByZero((a: number, b: number) => a / b);

/** Integer arithmetic never overflows: from Int32 operands it fits an Int64, and from Int64 ones it goes beyond. */
export const NUMBER_OPERATIONS = {
  addInt32: total('add', [Int32, Int32], Int64, (a: number, b: number) => a + b),
  addInt64: total('add', [Int64, Int64], Int64, plus),
  addDecimal: total('add', [Dec, Dec], Dec, plus),
  addDouble: total('add', [Double, Double], Double, (a: number, b: number) => a + b),

  subInt32: total('sub', [Int32, Int32], Int64, (a: number, b: number) => a - b),
  subInt64: total('sub', [Int64, Int64], Int64, minus),
  subDecimal: total('sub', [Dec, Dec], Dec, minus),
  subDouble: total('sub', [Double, Double], Double, (a: number, b: number) => a - b),

  mulInt32: total('mul', [Int32, Int32], Int64, (a: number, b: number) =>
    Number.isSafeInteger(a * b) ? a * b + 0 : times(a, b),
  ),
  mulInt64: total('mul', [Int64, Int64], Int64, times),
  mulDecimal: total('mul', [Dec, Dec], Dec, times),
  mulDouble: total('mul', [Double, Double], Double, (a: number, b: number) => a * b),

  divInt32: partial(
    'div',
    [Int32, Int32],
    Int64,
    unlessByZero((a: number, b: number) => Math.trunc(a / b) + 0),
  ),
  divInt64: partial('div', [Int64, Int64], Int64, unlessByZero(exactly((a, b) => a.divToInt(b)))),
  divDecimal: partial('div', [Dec, Dec], Dec, quotient),
  divDouble: partial('div', [Double, Double], Double, floatQuotient),
  divbyDecimal: partial('divby', [Dec, Dec], Dec, quotient),
  divbyDouble: partial('divby', [Double, Double], Double, floatQuotient),

  modInt32: partial(
    'mod',
    [Int32, Int32],
    Int32,
    unlessByZero((a: number, b: number) => (a % b) + 0),
  ),
  modInt64: partial('mod', [Int64, Int64], Int64, remainder),
  modDecimal: partial('mod', [Dec, Dec], Dec, remainder),
  modDouble: partial(
    'mod',
    [Double, Double],
    Double,
    unlessByZero((a: number, b: number) => a % b),
  ),

  negateInt32: total('negate', [Int32], Int64, (a: number) => 0 - a),
  negateInt64: total('negate', [Int64], Int64, negated),
  negateDecimal: total('negate', [Dec], Dec, negated),
  negateDouble: total('negate', [Double], Double, (a: number) => 0 - a),

  roundDecimal: total(
    'round',
    [Dec],
    Dec,
    exactly((a) => a.round()),
  ),
  roundDouble: total('round', [Double], Double, (a: number) => Math.sign(a) * Math.round(Math.abs(a))),
  floorDecimal: total(
    'floor',
    [Dec],
    Dec,
    exactly((a) => a.floor()),
  ),
  floorDouble: total('floor', [Double], Double, Math.floor),
  ceilingDecimal: total(
    'ceiling',
    [Dec],
    Dec,
    exactly((a) => a.ceil()),
  ),
  ceilingDouble: total('ceiling', [Double], Double, Math.ceil),

  /** On the values of enum members. */
  has: total('has', [Int32, Int32], Bool, (value: number, flags: number) => (value & flags) === flags),
};
