import { type EntitySet, isScalarType, type Property } from '../../../edm/index.js';
import type { Container, EntityId } from '../../path/entity-id.js';
import type { Expression } from '../../tree/expression.js';
import { literal, propertyOf } from '../../tree/nodes.js';
import type { Identity } from '../../tree/projection.js';
import type { Operand } from '../context/scope.js';

type Around = Container<Identity<Expression>>;

/** Undefined for what is no entity, and for a contained entity whose container is not known. */
export function identityOf({ expression, set, container: given }: Operand): Identity<Expression> | undefined {
  const { type } = expression;
  if (type.kind !== 'entity' || !set) return undefined;
  if (set.kind === 'singleton') return { set, key: [] };
  const key = type.key.map((property) => ({ property, source: propertyOf(expression, property) }));
  if (set.kind === 'set') return { set, key };
  const container = given ?? onlyContainer(set);
  return container && { set, key: container.path.at(-1)?.isCollection ? key : [], container };
}

/** What tells an entity from all others of its set. A contained one's key does that only within its container. */
export function wholeKeyOf(entity: Operand): Expression[] {
  const { expression } = entity;
  const key =
    expression.type.kind === 'entity' ? expression.type.key.map((part) => propertyOf(expression, part)) : [];
  for (let outer = identityOf(entity)?.container; outer; outer = outer.id.container)
    key.push(...outer.id.key.map(({ source }) => source));
  return key;
}

/** Whether a property leads from a contained entity back to the one around it. */
export function leadsToContainer({ set }: Operand, property: Property): boolean {
  return (
    property.kind === 'navigation' &&
    set?.container !== undefined &&
    (set.container.property.partner === property || property.partner === set.container.property)
  );
}

/** The entity around what a property of `owner` holds, if a URL leads there from it. */
export function containerWithin(owner: Operand, property: Property): Around | undefined {
  if (leadsToContainer(owner, property)) return owner.container?.id.container;
  const isInside =
    property.kind === 'navigation'
      ? property.containsTarget
      : !isScalarType(property.type) && !property.isCollection;
  if (!isInside) return undefined;
  if (owner.expression.type.kind !== 'entity')
    return owner.container && { id: owner.container.id, path: [...owner.container.path, property] };
  const id = identityOf(owner);
  return id && { id, path: [property] };
}

/** For a container that the request's path names. */
export function constantContainer(container: Container<EntityId> | undefined): Around | undefined {
  if (!container) return undefined;
  const { set, key, container: outer } = container.id;
  const parts = key.map(({ property, value }) => ({ property, source: literal(property.type, value) }));
  return { path: container.path, id: { set, key: parts, container: constantContainer(outer) } };
}

/** For a set whose way from the service root needs no key, as that of `Sales/Orders`. */
function onlyContainer({ container }: EntitySet): Around | undefined {
  if (container?.property.declaringType.kind !== 'entity') return undefined;
  const { set, property } = container;
  const outer = set.container?.property.isCollection ? undefined : onlyContainer(set);
  return set.kind === 'singleton' || outer
    ? { id: { set, key: [], container: outer }, path: [property] }
    : undefined;
}
