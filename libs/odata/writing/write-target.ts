import { isOfType, type Property, type StructuredType } from '../../edm/index.js';
import { type EntityId, type KeyPart, type Segment, valuesOf } from '../../query/index.js';
import { addressesEntity } from '../../writes/index.js';
import type { WriteRequest } from '../pipeline/write-request.js';

type Path = readonly Segment[];

/** What a write changes, and so what its answer can show. */
export interface WriteTarget {
  /** `create` and `entity` show an entity, `value` a property; the others have nothing to show. */
  readonly kind: 'create' | 'entity' | 'value' | 'link' | 'other';
  /** The path of the entity that must exist, and whose ETag a condition is about. Absent for an entity set. */
  readonly entity: Path | undefined;
  /** The path of what the answer shows. For a create it lacks the key. */
  readonly shown: Path | undefined;
}

export function writeTargetOf(method: WriteRequest['method'], path: Path): WriteTarget {
  const last = path.at(-1) as Segment;
  const { type, isCollection } = last.target;
  if (last.kind === '$ref') return { kind: 'link', entity: ownerIn(path), shown: undefined };
  if (type.kind === 'entity' && method === 'POST')
    return { kind: 'create', entity: ownerIn(path), shown: path };

  const entity = entityIn(path);
  const isStream = last.kind === 'stream';
  // A media entity's stream is answered with the entity (Protocol 11.4.1.5).
  const isMedia = isStream && !last.property;
  if (method === 'DELETE' || (isStream && !isMedia) || (type.kind === 'entity' && isCollection))
    return { kind: 'other', entity, shown: undefined };
  return type.kind === 'entity' || isMedia
    ? { kind: 'entity', entity, shown: entity }
    : { kind: 'value', entity, shown: path };
}

/** What a write does to the entity that must exist. To add a related entity leaves that as it is. */
export function operationOn(
  { kind, entity }: WriteTarget,
  method: string,
  path: Path,
): 'update' | 'delete' | undefined {
  if (kind === 'create') return undefined;
  const last = path.at(-1);
  const isWhole = entity?.length === path.length || (last?.kind === 'stream' && !last.property);
  return method === 'DELETE' && isWhole ? 'delete' : 'update';
}

/** The longest start of a path that addresses one entity. */
export function entityIn(path: Path): Path | undefined {
  const end = path.findLastIndex(addressesEntity);
  return end < 0 ? undefined : path.slice(0, end + 1);
}

/** The path of a member of the collection that a path addresses, or that its last key picks from. An empty key stands for any. */
export function withKey(path: Path, key: readonly KeyPart[]): Path {
  const end = path.findLastIndex(({ kind }) => kind !== 'cast');
  const start = path[end]?.kind === 'key' ? path.slice(0, end) : path;
  const { target, position } = start.at(-1) as Segment;
  if (!target.isCollection || target.type.kind !== 'entity') return path;
  const parts =
    key.length > 0
      ? key.map(({ property, value }) => ({ property, value: { scalar: value } }))
      : target.type.key.map((property) => ({ property, value: { placeholder: property.field } }));
  return [...start, { kind: 'key', parts, position, target: { ...target, isCollection: false } }];
}

/** An entity's canonical path. */
export function pathOfId({ set, key, container }: EntityId): Path {
  if (container) return withKey(withProperties(pathOfId(container.id), container.path), key);
  const target = { type: set.type, isCollection: set.kind !== 'singleton', set, via: undefined };
  return withKey([{ kind: 'entitySet', set, position: 0, target }], key);
}

/** A path that goes on through properties, with a cast before each one of a derived type. */
export function withProperties(path: Path, properties: readonly Property[]): Path {
  return properties.reduce((start: Path, property): Path => {
    const { target, position } = start.at(-1) as Segment;
    const { declaringType: type, isCollection } = property;
    const needsCast = !isOfType(target.type as StructuredType, type);
    const set = property.kind === 'navigation' ? target.set?.bindings.get(property) : target.set;
    return [
      ...start,
      ...(needsCast ? [{ kind: 'cast', type, position, target: { ...target, type } } as const] : []),
      {
        kind: 'property',
        property,
        position,
        target: { type: property.type, isCollection, set, via: property },
      },
    ];
  }, path);
}

/** The path of the entity that has a path's last property. */
export function ownerIn(path: Path): Path | undefined {
  const end = path.findLastIndex(({ kind }) => kind === 'property');
  return end < 0 ? undefined : entityIn(path.slice(0, end));
}

/** The related entity in `Customers(1)/Orders(2)/$ref`. */
export function referenceIn(path: Path): EntityId | undefined {
  const [key, last] = path.filter(({ kind }) => kind !== 'cast').slice(-2);
  const set = key?.target.set;
  return last?.kind === '$ref' && key?.kind === 'key' && set ? { set, key: valuesOf(key) } : undefined;
}
