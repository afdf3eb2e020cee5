import type { ScalarType, Value } from '../../edm/index.js';
import type { Format } from '../http/negotiation.js';

export function scalarWriter(
  type: ScalarType,
  { ieee754Compatible }: Pick<Format, 'ieee754Compatible'>,
): (value: Value) => string {
  if (type.family === 'string') return writeString;
  if (type.family === 'enum')
    return (value) => (value === null ? 'null' : JSON.stringify(type.format(value)));
  const isQuoted = type.json === 'string' || (type.json === 'long' && ieee754Compatible);
  return (value) => {
    if (value === null) return 'null';
    const isSpecial = typeof value === 'number' && !Number.isFinite(value);
    return isQuoted || isSpecial ? `"${type.format(value)}"` : type.format(value);
  };
}

// eslint-disable-next-line no-control-regex -- they are what JSON escapes
const MAY_NEED_ESCAPE = /["\\\0-\x1f\ud800-\udfff]/;

/** For a short text, to call `JSON.stringify` costs more than its work. */
function writeString(value: Value): string {
  return typeof value === 'string' && !MAY_NEED_ESCAPE.test(value) ? `"${value}"` : JSON.stringify(value);
}

export function writeCount(count: number, { ieee754Compatible }: Format): string {
  return ieee754Compatible ? `"${count}"` : String(count);
}
