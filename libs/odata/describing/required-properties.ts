import { isOfType, isRequired, Property, type StructuredType } from '../../edm/index.js';
import { construct } from '../../formats/index.js';
import { keyOf, leftOut } from '../bodies/completeness.js';
import { roleOf } from '../controllers/entity-set/built-in-routes.js';
import type { ServiceView } from '../service/view.js';

/** What a body must hold to create or to replace a value of the type. A foreign key may come from a relation. */
export function requiredIn(
  view: ServiceView,
  type: StructuredType,
  intent: 'create' | 'replace',
): Property[] {
  const initial = construct(type.class);
  const foreignKeys = [...type.properties.values()].flatMap((one) =>
    one.kind === 'navigation' ? one.constraints.map(({ property }) => property) : [],
  );
  const empty = { type, values: new Map(), dynamic: new Map(), relations: new Map() };
  return leftOut(empty, intent, foreignKeys).filter(
    (property) =>
      property.kind === 'structural' &&
      isRequired(property) &&
      initial[property.field] === undefined &&
      (!keyOf(type).includes(property) || needsKey(view, type)),
  );
}

/** The relations that a new value must have, whether by a bind or by a foreign key. */
export function requiredRelationsIn(type: StructuredType): Property[] {
  const initial = construct(type.class);
  return [...type.properties.values()].filter((one) => {
    if (one.kind !== 'navigation' || one.isCollection || one.partner?.containsTarget) return false;
    return one.constraints.length === 0
      ? !one.nullable
      : one.constraints.some(({ property }) => isRequired(property) && initial[property.field] === undefined);
  });
}

/** An app's own handler may give a new entity its key. */
function needsKey({ routes, model }: ServiceView, type: StructuredType): boolean {
  return [...model.entitySets.values()].some(
    (set) => isOfType(type, set.type) && routes.get(set.name)?.some((route) => roleOf(route) === 'create'),
  );
}
