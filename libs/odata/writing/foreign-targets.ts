import type { EntitySet, Scalar } from '../../edm/index.js';
import type { StructuredPayload } from '../../formats/index.js';
import { type EntityId, fieldIn } from '../../query/index.js';

/** The entities that a payload newly links to by sending their foreign keys. `stored` is what it changes. */
export function foreignTargetsIn(
  { type, values }: Pick<StructuredPayload, 'type' | 'values'>,
  owner: EntitySet | undefined,
  stored: object | undefined,
): EntityId[] {
  return [...type.properties.values()].flatMap((navigation) => {
    if (navigation.kind !== 'navigation') return [];
    const set = owner?.bindings.get(navigation);
    const parts = navigation.constraints.flatMap(({ property, referenced }) => {
      const old = (stored && fieldIn(stored, property)) ?? null;
      const before = old === null ? undefined : property.type.fromJs(old);
      const value = (values.has(property) ? values.get(property) : before) as Scalar | null | undefined;
      if (value === null || value === undefined) return [];
      return {
        property: referenced,
        value,
        isKept: before !== undefined && property.type.compare(before, value) === 0,
      };
    });
    const isNew = parts.length === navigation.constraints.length && parts.some(({ isKept }) => !isKept);
    return set?.kind === 'set' && isNew
      ? { set, key: parts.map(({ property, value }) => ({ property, value })) }
      : [];
  });
}
