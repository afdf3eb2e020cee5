import type { Property, Scalar, ScalarType } from '../../edm/index.js';

/** What keeps a value: a class's field, or a handler's parameter. */
interface Holder {
  readonly kind: Property['kind'];
  readonly reflectedType?: unknown;
}

/** A value as the app's own class holds it. */
export function appValue(value: Scalar, type: ScalarType, property: Holder | undefined): unknown {
  const reflected = property?.kind === 'structural' ? property.reflectedType : undefined;
  if (reflected === String && type.family !== 'enum' && type.family !== 'binary') return type.format(value);
  if (reflected === Number && typeof value === 'number') return value;
  if (reflected === Date && type.family === 'date') return new Date(type.format(value));
  return property || type.family !== 'integer' ? type.toJs(value) : value;
}

/** A value that `JSON.stringify` writes with nothing lost: a number where one holds it, else its payload text. */
export function jsonValue(value: Scalar, type: ScalarType): unknown {
  const isBare = typeof value === 'boolean' || (typeof value === 'number' && Number.isFinite(value));
  return isBare && type.json !== 'string' ? value : type.format(value);
}
