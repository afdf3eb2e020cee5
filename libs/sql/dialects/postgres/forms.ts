import { Edm, type Scalar } from '../../../edm/index.js';
import { exact, floorToInt64, hexadecimal, logical, textual } from '../../terms/forms.js';
import { asIs, type Form } from '../../terms/term.js';
import type { Storage } from '../dialect.js';
import { floorToMicroseconds } from '../servers/numbers.js';

export const castTo = (type: string) => (sql: string) => `CAST(${sql} AS ${type})`;

/** An app may have told the driver to parse numbers and dates in its own way, so they come as text. */
const asText = castTo('text');

/** The collation "C" orders by code point. */
export const binaryText = (sql: string): string => `(${asText(sql)} COLLATE "C")`;

/** PostgreSQL holds no NUL, and the greatest text below one that has it is the part before. */
function beforeNul(value: Scalar): Scalar {
  return String(value).split('\0', 1)[0] as string;
}

export const TEXT: Form = { ...textual, cast: binaryText, floor: beforeNul };
export const BOOLEAN: Form = { ...logical, encode: String, cast: castTo('boolean') };
export const INTEGER: Form = { ...exact, cast: castTo('bigint'), select: asText, floor: floorToInt64 };
export const NUMERIC: Form = { ...exact, cast: castTo('numeric'), select: asText };

export const FLOAT: Form = {
  encode: String,
  cast: castTo('float8'),
  select: asIs,
  decode: (selected) => Edm.Double.fromJs(Number(selected)),
  nan: "CAST('NaN' AS float8)",
};

export const BYTES: Form = {
  ...hexadecimal,
  cast: (sql) => `decode(${sql}, 'hex')`,
  select: (sql) => `encode(${sql}, 'hex')`,
};

/** A value as the text that PostgreSQL itself writes and reads for the type. */
const native = (type: string): Form => ({ ...textual, cast: castTo(type), select: asText });

const ANY_TEXT: Form = { ...native('text'), floor: beforeNul };

export const STORED: Readonly<Record<Storage, Form>> = {
  text: ANY_TEXT,
  char: { ...native('bpchar'), floor: beforeNul },
  citext: { ...native('citext'), floor: beforeNul },
  integer: native('bigint'),
  decimal: native('numeric'),
  double: native('float8'),
  single: native('float4'),
  boolean: native('boolean'),
  date: native('date'),
  timestamp: native('timestamp'),
  instant: native('timestamptz'),
  time: { ...native('time'), floor: floorToMicroseconds },
  interval: native('interval'),
  uuid: native('uuid'),
  binary: BYTES,
  other: ANY_TEXT,
};

/** For a column whose type has no name that is known here: a parameter takes it from the column. */
export const UNTYPED: Form = { ...ANY_TEXT, cast: asIs, untyped: true };

/** Right with or without a time zone, which a class often has wrong: a column that has none ignores the Z. */
export const TIMESTAMP: Form = {
  ...UNTYPED,
  encode: (value) => `${String(value)}Z`,
  floor: floorToMicroseconds,
};
