import type { EntitySet, EntityType, Property, StructuralProperty } from '../edm/index.js';
import type { StructuredPayload } from '../formats/index.js';
import type { EntityId, KeyPart, Segment } from '../query/index.js';
import type { PropertyPath, StoredEntity } from './store.js';

/** What a write does to one entity. */
export type WriteOperation = 'create' | 'update' | 'delete';

/** An entity that the caller can see. */
export interface Found {
  readonly id: EntityId;
  /** Its actual type. */
  readonly type: EntityType;
  /** The values of the type's key, which the id of a singleton lacks. */
  readonly key: readonly KeyPart[];
  readonly etag?: string;
}

/** Runs just before an entity is written. It may change the entity, or throw. */
export type Hook = (entity: StoredEntity) => Promise<void>;

/** The service's sets as one caller may read and change them. Every write goes through here first. */
export interface Sets {
  /** What a read of the path would give. */
  at(path: readonly Segment[]): Promise<Found | undefined>;
  /** The id's key may be any properties that tell an entity apart. */
  find(id: EntityId): Promise<Found | undefined>;
  /** Whether the set is known to be a whole table, all of whose rows the caller sees. */
  showsAll(set: EntitySet): Promise<boolean>;
  /** What a navigation property leads to: all of it, or the one with a key. */
  related(owner: Found, path: PropertyPath, key?: readonly KeyPart[]): Promise<Found[]>;
  /** Whether contained entities have handlers of their own for this. If not, they are a part of their container. */
  hasRules(operation: WriteOperation, place: EntityId): boolean;
  offers(operation: WriteOperation, place: EntityId): boolean;
  /** Throws unless the set offers the operation and its guards let the caller through. */
  admit(operation: WriteOperation, place: EntityId): Promise<Hook>;
  /** Throws unless the guards for changing an entity let the caller through, if its set has any. */
  admitLink(target: EntityId): Promise<void>;
  /** Throws unless the policies allow the operation on the entity as it is now. A new one has no `id` yet. */
  permit(operation: WriteOperation, type: EntityType, id?: EntityId): Promise<void>;
  /** Throws if the payload has other values than the entity for what is read-only. */
  requireUnchanged(payload: StructuredPayload, stored: object | undefined): void;
  isReadOnly(property: Property): boolean;
  /** Whether a policy may keep entities of the type from the caller. */
  isRestricted(type: EntityType): Promise<boolean>;
  /** Validates in full what was read as a change, and has turned out to be a new entity with this key. */
  checkAsNew(
    payload: StructuredPayload,
    key: readonly KeyPart[],
    supplied: readonly StructuralProperty[],
  ): Promise<StructuredPayload>;
}
