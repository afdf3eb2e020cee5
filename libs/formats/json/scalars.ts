import type { ScalarType, Value } from '../../edm/index.js';
import type { Format } from '../http/negotiation.js';

export function scalarWriter(
  type: ScalarType,
  { ieee754Compatible }: Pick<Format, 'ieee754Compatible'>,
): (value: Value) => string {
  if (type.family === 'string') return JSON.stringify;
  if (type.family === 'enum')
    return (value) => (value === null ? 'null' : JSON.stringify(type.format(value)));
  const isQuoted = type.json === 'string' || (type.json === 'long' && ieee754Compatible);
  return (value) => {
    if (value === null) return 'null';
    const isSpecial = typeof value === 'number' && !Number.isFinite(value);
    return isQuoted || isSpecial ? `"${type.format(value)}"` : type.format(value);
  };
}

export function writeCount(count: number, { ieee754Compatible }: Format): string {
  return ieee754Compatible ? `"${count}"` : String(count);
}
