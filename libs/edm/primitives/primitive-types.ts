import { types } from 'node:util';
import { compareExact, type Exact, formatExact, fromBigInt, fromNumber, parseExact } from './exact.js';
import { geoTypes } from './geo.js';
import type { Family, PrimitiveType, Scalar } from './scalar-type.js';
import {
  formatDuration,
  fromInstant,
  parseDate,
  parseDuration,
  parseTimeOfDay,
  parseTimestamp,
} from './temporal.js';
import { compareText } from './text.js';

/** A row of the table below, in terms of its own form `T`. Left out, a value is taken as it is. */
interface Forms<T extends Scalar> {
  readonly family: Family;
  readonly json?: PrimitiveType['json'];
  readonly range?: PrimitiveType['range'];
  readonly parse: (text: string) => T | undefined;
  readonly format?: (value: T) => string;
  readonly literal?: (text: string) => string;
  /** For what is not text: an app may keep a value of any type as its payload text. */
  readonly fromJs?: (value: unknown) => T | undefined;
  readonly toJs?: (value: T) => unknown;
  readonly compare?: (a: T, b: T) => number;
}

function primitive<T extends Scalar>(name: string, forms: Forms<T>): PrimitiveType {
  const { parse, fromJs, literal, format = String, toJs = (value: T) => value, compare = natural } = forms;
  return {
    kind: 'primitive',
    qualifiedName: `Edm.${name}`,
    family: forms.family,
    json: forms.json ?? 'string',
    range: forms.range,
    parse,
    format,
    literal: literal ? (value: T) => literal(format(value)) : format,
    fromJs: (value) => (typeof value === 'string' ? parse(value) : fromJs?.(value)),
    toJs,
    compare,
  };
}

function natural(a: Scalar, b: Scalar): number {
  return a < b ? -1 : a > b ? 1 : 0;
}

function integer(name: string, min: bigint, max: bigint): PrimitiveType {
  const checked = (value: bigint): Exact | undefined =>
    value >= min && value <= max ? fromBigInt(value) : undefined;
  const [low, high, long] = [Number(min), Number(max), max > Number.MAX_SAFE_INTEGER];
  return primitive<Exact>(name, {
    family: 'integer',
    json: long ? 'long' : 'bare',
    range: [min, max],
    parse: (text) => (/^[+-]?\d{1,19}$/.test(text) ? checked(BigInt(text)) : undefined),
    fromJs: (value) => {
      if (typeof value === 'bigint') return checked(value);
      const fits = typeof value === 'number' && Number.isSafeInteger(value) && value >= low && value <= high;
      return fits ? value + 0 : undefined;
    },
    toJs: (value) => (long ? BigInt(formatExact(value)) : value),
  });
}

const SPECIAL_FLOATS = new Map([
  ['INF', Infinity],
  ['-INF', -Infinity],
  ['NaN', NaN],
]);

const FLOAT: Forms<number> = {
  family: 'float',
  json: 'bare',
  parse: (text) => {
    if (!/^[+-]?\d+(?:\.\d+)?(?:e[+-]?\d+)?$/i.test(text)) return SPECIAL_FLOATS.get(text);
    return Number.isFinite(Number(text)) ? Number(text) : undefined;
  },
  format: (value) => (Math.abs(value) === Infinity ? (value > 0 ? 'INF' : '-INF') : String(value)),
  fromJs: (value) => (typeof value === 'number' || typeof value === 'bigint' ? Number(value) : undefined),
  compare: (a, b) => natural(a, b) || Number(Number.isNaN(a)) - Number(Number.isNaN(b)),
};

function exactFromJs(value: unknown): Exact | undefined {
  if (typeof value === 'number') return fromNumber(value);
  if (typeof value === 'bigint') return fromBigInt(value);
  // The classes of decimal libraries all print themselves this way.
  const { toFixed } = (value ?? {}) as { toFixed?: () => string };
  return typeof toFixed === 'function' ? parseExact(toFixed.call(value)) : undefined;
}

const timestampFromJs = (value: unknown): string | undefined =>
  types.isDate(value) ? fromInstant(value.getTime()) : undefined;

const GUID = /^[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}$/i;

/** Either alphabet. Lengths are counted, since a pattern of groups overflows the stack on a large value. */
function parseBinary(text: string): string | undefined {
  const padding = text.endsWith('==') ? 2 : Number(text.endsWith('='));
  const digits = text.slice(0, text.length - padding);
  const isWhole = padding > 0 ? text.length % 4 === 0 : text.length % 4 !== 1;
  return isWhole && !/[^\w+/-]/.test(digits) ? Buffer.from(digits, 'base64').toString('hex') : undefined;
}

/** A Single is not rounded, so that it prints as it was written, but it must be in range. */
function parseSingle(text: string): number | undefined {
  const value = FLOAT.parse(text);
  return value === undefined || Number.isFinite(value) === Number.isFinite(Math.fround(value))
    ? value
    : undefined;
}

/** The primitive types, one row each. */
export const Edm = {
  String: primitive<string>('String', {
    family: 'string',
    parse: (text) => text,
    literal: (text) => `'${text.replaceAll("'", "''")}'`,
    compare: compareText,
  }),
  Boolean: primitive<boolean>('Boolean', {
    family: 'boolean',
    json: 'bare',
    parse: (text) => (text === 'true' ? true : text === 'false' ? false : undefined),
    fromJs: (value) => (typeof value === 'boolean' ? value : undefined),
  }),
  Byte: integer('Byte', 0n, 255n),
  SByte: integer('SByte', -128n, 127n),
  Int16: integer('Int16', -(2n ** 15n), 2n ** 15n - 1n),
  Int32: integer('Int32', -(2n ** 31n), 2n ** 31n - 1n),
  Int64: integer('Int64', -(2n ** 63n), 2n ** 63n - 1n),
  Decimal: primitive<Exact>('Decimal', {
    family: 'decimal',
    json: 'long',
    parse: parseExact,
    format: formatExact,
    fromJs: exactFromJs,
    toJs: (value) => (typeof value === 'number' ? value : formatExact(value)),
    compare: compareExact,
  }),
  Single: primitive('Single', { ...FLOAT, parse: parseSingle }),
  Double: primitive('Double', FLOAT),
  Date: primitive<string>('Date', {
    family: 'date',
    parse: parseDate,
    fromJs: (value) => timestampFromJs(value)?.slice(0, 10),
  }),
  DateTimeOffset: primitive<string>('DateTimeOffset', {
    family: 'dateTimeOffset',
    parse: parseTimestamp,
    format: (value) => `${value}Z`,
    fromJs: timestampFromJs,
    toJs: (value) => new Date(`${value}Z`),
  }),
  TimeOfDay: primitive<string>('TimeOfDay', { family: 'timeOfDay', parse: parseTimeOfDay }),
  Duration: primitive<Exact>('Duration', {
    family: 'duration',
    parse: parseDuration,
    format: formatDuration,
    literal: (text) => `duration'${text}'`,
    toJs: formatDuration,
    compare: compareExact,
  }),
  Guid: primitive<string>('Guid', {
    family: 'guid',
    parse: (text) => (GUID.test(text) ? text.toLowerCase() : undefined),
  }),
  Binary: primitive<string>('Binary', {
    family: 'binary',
    parse: parseBinary,
    format: (value) => Buffer.from(value, 'hex').toString('base64url'),
    literal: (text) => `binary'${text}'`,
    fromJs: (value) => (types.isUint8Array(value) ? Buffer.from(value).toString('hex') : undefined),
    toJs: (value) => Buffer.from(value, 'hex'),
  }),
  ...geoTypes('Geography', 4326),
  ...geoTypes('Geometry', 0),
} as const;

/** The qualified name of a primitive type, such as `'Edm.Int32'`. */
export type PrimitiveTypeName = `Edm.${keyof typeof Edm}`;

const BY_NAME = new Map(Object.values(Edm).map((type) => [type.qualifiedName, type]));

export function primitiveTypeNamed(qualifiedName: string): PrimitiveType | undefined {
  return BY_NAME.get(qualifiedName);
}
