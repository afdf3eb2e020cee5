import { isDeepStrictEqual } from 'node:util';
import { isScalarType, type StructuralProperty } from '../../edm/index.js';
import { isStructuredPayload, type PayloadValue, type StructuredPayload } from '../../formats/index.js';
import { fieldIn } from '../../query/index.js';
import { readOnly } from './write-permission.js';

/** Clients send whole rows back, so a read-only value is refused only if it differs. A new entity has no `stored`. */
export function requireUnchanged({ echoed }: StructuredPayload, stored: object | undefined): void {
  for (const [property, value] of echoed ?? []) {
    const isSame = stored ? holds(fieldIn(stored, property), value, property) : isDefault(value, property);
    if (!isSame) throw readOnly(property);
  }
}

function isDefault(value: PayloadValue, { defaultValue }: StructuralProperty): boolean {
  return Array.isArray(value) ? value.length === 0 : value === null || isDeepStrictEqual(value, defaultValue);
}

function holds(stored: unknown, value: PayloadValue, property: StructuralProperty): boolean {
  const { type } = property;
  if (Array.isArray(value)) {
    const items = Array.isArray(stored) ? (stored as unknown[]) : [];
    return (
      items.length === value.length && value.every((item: PayloadValue, i) => holds(items[i], item, property))
    );
  }
  if (stored === null || stored === undefined) return value === null;
  if (isScalarType(type)) {
    const own = type.fromJs(stored);
    return own !== undefined && value !== null && type.compare(own, value as typeof own) === 0;
  }
  // An embedded value is null when all its members are.
  if (!isStructuredPayload(value)) return Object.values(stored).every((member) => member === null);
  const dynamic: unknown = value.type.dynamic && fieldIn(stored, value.type.dynamic);
  return (
    [...value.values].every(([member, inner]) => holds(fieldIn(stored, member), inner, member)) &&
    [...value.dynamic].every(([name, inner]) =>
      isDeepStrictEqual(Reflect.get(dynamic ?? {}, name) ?? null, inner),
    )
  );
}
