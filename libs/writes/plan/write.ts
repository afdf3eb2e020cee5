import { type EntitySet, isOfType, type NavigationProperty, ODataError } from '../../edm/index.js';
import { canonicalPath } from '../../formats/index.js';
import type { EntityId } from '../../query/index.js';
import type { Found, Sets, WriteOperation } from '../sets.js';
import type { Link, LoadOptions, PropertyPath, Store, StoredEntity } from '../store.js';

/** A navigation property of one entity. */
export interface Relation {
  readonly owner: Found;
  readonly path: PropertyPath;
}

export function navigationOf(path: PropertyPath): NavigationProperty {
  return path.at(-1) as NavigationProperty;
}

/** The part of an id that a relation gives to the entities that it contains. */
export function containerIn(relation: Relation | undefined): EntityId['container'] {
  return relation && navigationOf(relation.path).containsTarget
    ? { id: relation.owner.id, path: relation.path }
    : undefined;
}

export function targetSetOf(set: EntitySet, path: PropertyPath): EntitySet {
  const navigation = navigationOf(path);
  const target = set.bindings.get(navigation);
  if (target) return target;
  throw new ODataError(
    'NotImplemented',
    `${navigation.name} is bound to no entity set, so it cannot be changed.`,
  );
}

/** What one request has written so far, and what it writes with. */
export class Write {
  /** The entities that were created or changed and still exist, by their path. */
  private readonly written = new Map<string, Found & { readonly operation: WriteOperation }>();

  constructor(
    readonly sets: Sets,
    readonly store: Store,
  ) {}

  note(entity: Found, operation: WriteOperation): void {
    if (!this.has(entity)) this.written.set(canonicalPath(entity.id), { ...entity, operation });
  }

  forget({ id }: Found): void {
    const path = canonicalPath(id);
    for (const other of this.written.keys())
      if (other === path || other.startsWith(`${path}/`)) this.written.delete(other);
  }

  has({ id }: Found): boolean {
    return this.written.has(canonicalPath(id));
  }

  /** Undefined where the owner is not stored, so that there is nothing to keep. */
  linkOf({ owner, path }: Relation): Link | undefined {
    return this.store.holds(owner.type) ? this.store.linkOf(owner.type, path) : undefined;
  }

  /** An entity that the body refers to. One that the caller cannot see is like one that does not exist. */
  async referenced(id: EntityId, set: EntitySet, path: PropertyPath): Promise<Found> {
    const { name, type } = navigationOf(path);
    if (id.set !== set) throw invalidReference(`${name} leads to ${set.name}, not to ${canonicalPath(id)}.`);
    const found = await this.sets.find(id);
    if (!found) throw invalidReference(`${name} refers to ${canonicalPath(id)}, which does not exist.`);
    if (!isOfType(found.type, type))
      throw invalidReference(`${name} refers to ${canonicalPath(id)}, which is no ${type.name}.`);
    return found;
  }

  async load(entity: Found, { lock }: Pick<LoadOptions, 'lock'> = { lock: false }): Promise<StoredEntity> {
    const stored = await this.store.load(entity.type, entity.key, {
      lock,
      within: await this.scopeOf(entity),
    });
    if (!stored) throw gone(entity);
    return stored;
  }

  /** Locks an entity, then looks at it again: from here on, its ETag is what it seems. */
  async hold(entity: Found): Promise<{ current: Found; stored: StoredEntity }> {
    const stored = await this.load(entity, { lock: true });
    if (this.has(entity)) return { current: entity, stored };
    const current = await this.sets.find(entity.id);
    if (!current) throw gone(entity);
    return { current, stored };
  }

  /** Nobody may put a row where they cannot see it. This comes last, as a set's query may depend on relations. */
  async requireAllVisible(): Promise<void> {
    for (const { id, type, operation } of this.written.values()) {
      // A key that the database has given back is that of a row which it has, and shows.
      const isStored = operation === 'create' && type.key.every(({ computed }) => computed);
      if (!((isStored && (await this.sets.showsAll(id.set))) || (await this.sets.find(id)))) {
        throw new ODataError(
          'OutsideOfSet',
          `After this change an entity would not be among the ${id.set.name} that you can see, so nothing was changed.`,
        );
      }
      await this.sets.permit(operation, type, id);
    }
  }

  private async scopeOf({ id: { container } }: Found): Promise<LoadOptions['within']> {
    const owner = container && (await this.containerOf(container.id));
    const link = owner && this.linkOf({ owner, path: container.path });
    return owner && link?.heldBy === 'target' ? { link, container: await this.load(owner) } : undefined;
  }

  async containerOf(id: EntityId): Promise<Found | undefined> {
    if (!this.store.holds(id.set.type)) return undefined;
    const found = this.written.get(canonicalPath(id)) ?? (await this.sets.find(id));
    if (!found) throw gone({ id });
    return found;
  }
}

export function invalidReference(message: string): ODataError {
  return new ODataError('InvalidReference', message);
}

export function gone({ id }: Pick<Found, 'id'>): ODataError {
  return new ODataError('EntityNotFound', `${canonicalPath(id)} does not exist. Check its keys.`);
}
