import type { EntitySet, Property } from '../../edm/index.js';
import type { KeyPart } from '../binder/paths/keys.js';
import { type Segment, valuesOf } from './resource-path.js';

/** Names one entity. */
export interface EntityId {
  readonly set: EntitySet;
  /**
   * The key, or an alternate key if a client named the entity by one. It is empty where the place alone tells the
   * entity: in a singleton, and in a single-valued containment navigation property.
   */
  readonly key: readonly KeyPart[];
  readonly container?: Container<EntityId>;
}

/** The entity around a contained one. */
export interface Container<Id> {
  readonly id: Id;
  /** The containment navigation property, after any complex properties that lead to it. */
  readonly path: readonly Property[];
}

/** The entity at the end of a path, if the path alone tells which it is. */
export function idAt(path: readonly Segment[]): EntityId | undefined {
  const end = path.findLastIndex(({ kind }) => kind !== 'cast');
  const last = path[end];
  const set = last?.target.set;
  if (!set || last.target.isCollection || last.target.type.kind !== 'entity') return undefined;
  const key = last.kind === 'key' ? valuesOf(last) : [];
  if (set.kind === 'singleton') return { set, key: [] };
  if (set.kind === 'set') return key.length > 0 ? { set, key } : undefined;
  const container = containerAt(path.slice(0, end + 1));
  return container && { set, key, container };
}

/** The entity around the contained ones at the end of a path, if the path alone tells which it is. */
export function containerAt(path: readonly Segment[]): Container<EntityId> | undefined {
  const end = path.findLastIndex(({ kind }) => kind === 'property');
  const via = path[end]?.target.via;
  if (via?.kind !== 'navigation' || !via.containsTarget) return undefined;
  const start = path.findLastIndex(({ target }, i) => i < end && target.type.kind === 'entity') + 1;
  const id = idAt(path.slice(0, start));
  const properties = path
    .slice(start, end + 1)
    .flatMap((step) => (step.kind === 'property' ? [step.property] : []));
  return id && { id, path: properties };
}
