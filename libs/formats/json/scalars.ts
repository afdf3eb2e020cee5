import { Edm, type ScalarType, type Value } from '../../edm/index.js';
import type { Format } from '../http/negotiation.js';

export function scalarWriter(type: ScalarType, { ieee754Compatible }: Format): (value: Value) => string {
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

/** The value of `@odata.type`, unless JSON tells the type by itself (JSON Format 4.5.3). */
export function typeAnnotation(type: { qualifiedName: string }, isCollection: boolean): string | undefined {
  const name = type.qualifiedName.replace(/^Edm\./, '');
  if (isCollection) return `#Collection(${name})`;
  return type === Edm.String || type === Edm.Boolean || type === Edm.Double ? undefined : `#${name}`;
}
