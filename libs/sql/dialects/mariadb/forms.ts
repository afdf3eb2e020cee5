import { compareExact, Edm, type Exact, fromDecimal, type Scalar, toDecimal } from '../../../edm/index.js';
import { exact, floorToInt64, hexadecimal, logical, textual } from '../../terms/forms.js';
import { asIs, type Digits, type Form } from '../../terms/term.js';
import { tooLarge } from '../../text/refusals.js';
import type { Storage } from '../dialect.js';
import { floorToMicroseconds } from '../servers/numbers.js';

const MAX_DIGITS = 65;
const MAX_FRACTION = 38;

/** Orders by code point, and does not ignore trailing spaces. */
export const BINARY_COLLATION = 'utf8mb4_nopad_bin';

const castTo = (type: string) => (sql: string) => `CAST(${sql} AS ${type})`;

/**
 * An app may have told the driver to parse numbers and dates in its own way, so they come as text. Without a
 * length, MariaDB guesses one, and a temporary table cuts the text off there.
 */
const asText = castTo('CHAR(80)');

export const binaryText = (sql: string): string =>
  `(CONVERT(${sql} USING utf8mb4) COLLATE ${BINARY_COLLATION})`;
export const decimalCast = (fraction: number): Form['cast'] => castTo(`DECIMAL(${MAX_DIGITS}, ${fraction})`);

export const TEXT: Form = { ...textual, cast: binaryText };
export const BOOLEAN: Form = { ...logical, cast: castTo('SIGNED') };
export const INTEGER: Form = { ...exact, cast: castTo('SIGNED'), select: asText, floor: floorToInt64 };
export const BYTES: Form = { ...hexadecimal, cast: (sql) => `UNHEX(${sql})`, select: (sql) => `HEX(${sql})` };

/** MariaDB has neither NaN nor the infinities. */
export const FLOAT: Form = {
  encode: String,
  cast: castTo('DOUBLE'),
  select: (sql) => asText(castTo('DOUBLE')(sql)),
  decode: (selected) => Edm.Double.fromJs(selected),
  floor: (value) => (Number.isFinite(value) ? value : value === -Infinity ? undefined : Number.MAX_VALUE),
};

/** MariaDB would drop the digits that it has no room for, and say nothing. */
export function decimalForm(digits: Digits): Form {
  const [whole, fraction] = digits;
  if (whole + fraction > MAX_DIGITS || fraction > MAX_FRACTION) {
    throw tooLarge(
      `a number in it could have more than ${MAX_DIGITS} digits, or ${MAX_FRACTION} after the point`,
    );
  }
  return {
    ...exact,
    cast: decimalCast(fraction),
    select: asText,
    floor: (value) => floorTo(value, fraction),
    digits,
  };
}

function floorTo(value: Scalar, fraction: number): Scalar | undefined {
  const number = toDecimal(value as Exact);
  const step = toDecimal(10).pow(-fraction);
  const greatest = toDecimal(10)
    .pow(MAX_DIGITS - fraction)
    .minus(step);
  if (compareExact(number, greatest) > 0) return fromDecimal(greatest);
  if (compareExact(number, greatest.negated()) < 0) return undefined;
  return number.decimalPlaces() <= fraction ? value : fromDecimal(number.div(step).floor().times(step));
}

const native = (type: string): Form => ({ ...textual, cast: castTo(type), select: asText });

/** Text that takes on the collation of the column that it is compared with, as a literal does. */
export const YIELDING_TEXT: Form = {
  ...textual,
  cast: (sql) => `JSON_UNQUOTE(JSON_QUOTE(CONVERT(${sql} USING utf8mb4)))`,
  select: asIs,
};

const DATETIME: Form = { ...native('DATETIME(6)'), floor: floorToMicroseconds };
const ANY_TEXT: Form = { ...YIELDING_TEXT, select: binaryText };

export const STORED: Readonly<Record<Storage, Form>> = {
  text: YIELDING_TEXT,
  char: YIELDING_TEXT,
  citext: YIELDING_TEXT,
  // This holds the signed and the unsigned alike.
  integer: native('DECIMAL(20, 0)'),
  decimal: native('DECIMAL(65, 30)'),
  double: native('DOUBLE'),
  single: native('FLOAT'),
  boolean: native('SIGNED'),
  date: native('DATE'),
  timestamp: DATETIME,
  instant: DATETIME,
  time: { ...native('TIME(6)'), floor: floorToMicroseconds },
  interval: ANY_TEXT,
  uuid: ANY_TEXT,
  binary: BYTES,
  other: ANY_TEXT,
};
