import {
  type Exact,
  type Family,
  fromDecimal,
  fromNumber,
  type PrimitiveType,
  type Scalar,
  type ScalarType,
  toDecimal,
  type Value,
} from '../../edm/index.js';

type Conversion = (value: never, to: ScalarType) => Scalar | undefined;

const same: Conversion = (value: Scalar) => value;
const toFloat: Conversion = (value: Exact) => Number(value);
const toInteger = (value: Exact | undefined, to: ScalarType): Scalar | undefined =>
  value === undefined ? undefined : to.fromJs(fromDecimal(toDecimal(value).round()));

/** From one family to another, where text is not involved. */
const CONVERSIONS: Partial<Record<`${Family}>${Family}`, Conversion>> = {
  'integer>integer': toInteger,
  'integer>decimal': same,
  'integer>float': toFloat,
  'decimal>integer': toInteger,
  'decimal>float': toFloat,
  'float>integer': (value: number, to) => toInteger(fromNumber(value), to),
  'float>decimal': fromNumber,
  'float>float': same,
  'enum>integer': toInteger,
  'integer>enum': (value: Exact, to) => to.fromJs(value),
  'date>dateTimeOffset': (day: string) => `${day}T00:00:00`,
  'dateTimeOffset>date': (stamp: string) => stamp.slice(0, 10),
};

export function canConvert(from: ScalarType, to: ScalarType): boolean {
  const withText = from.family === 'string' || to.family === 'string';
  return from === to || withText || `${from.family}>${to.family}` in CONVERSIONS;
}

/**
 * `cast` on a scalar (URL Conventions 5.1.1.10.1). Text is the payload form, numbers round half away from
 * zero, and what does not fit is null.
 */
export function convertValue(value: Scalar, from: ScalarType, to: ScalarType): Value {
  if (from === to) return value;
  if (to.family === 'string') return from.format(value);
  if (typeof value === 'string' && from.family === 'string') return fromText(value, to) ?? null;
  return CONVERSIONS[`${from.family}>${to.family}`]?.(value as never, to) ?? null;
}

/** A timestamp without an offset is in UTC. */
function fromText(text: string, to: ScalarType): Scalar | undefined {
  return to.parse(text) ?? (to.family === 'dateTimeOffset' ? to.parse(`${text}Z`) : undefined);
}

/** Whether every value of one type has a value in the other. */
export function isLossless(from: ScalarType, to: ScalarType): boolean {
  if (to.family === 'integer')
    return from.kind === 'primitive' && to.kind === 'primitive' && fitsIn(from, to);
  if (from.family === 'string' || to.family === 'enum') return false;
  return to.family === 'string' || `${from.family}>${to.family}` !== 'float>decimal';
}

function fitsIn({ range: inner }: PrimitiveType, { range: outer }: PrimitiveType): boolean {
  return inner !== undefined && outer !== undefined && inner[0] >= outer[0] && inner[1] <= outer[1];
}
