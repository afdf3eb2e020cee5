import type { EntityType, Property, ScalarProperty, StructuredType, Value } from '../edm/index.js';
import type { PayloadValue } from '../formats/index.js';
import type { KeyPart } from '../query/index.js';

/** Leads from an entity to one of its properties, through any complex ones. */
export type PropertyPath = readonly Property[];

/** What an ORM does for a write, within the request's transaction. It knows nothing of who may do what. */
export interface Store {
  /** False for a type that only gives structure, as a singleton that contains sets may. */
  holds(type: EntityType): boolean;
  /** A new entity, not yet inserted. */
  create(type: EntityType): StoredEntity;
  load(type: EntityType, key: readonly KeyPart[], options: LoadOptions): Promise<StoredEntity | undefined>;
  /** How the navigation property at the end of the path is kept. */
  linkOf(type: EntityType, path: PropertyPath): Link;
}

export interface LoadOptions {
  /** Keeps other writers off the row until the transaction ends. */
  readonly lock: boolean;
  /** For a contained entity, whose key need only be unique within its container. */
  readonly within?: { readonly link: KeyLink; readonly container: StoredEntity };
}

/** One entity, and the changes to it that are not yet saved. */
export interface StoredEntity {
  /** The ORM's own object, which hooks get. */
  readonly object: object;
  /** A copy of that object as it was loaded. */
  readonly previous: object | undefined;
  /** Whether `remove` only marks the row. */
  readonly isSoftDeleted: boolean;
  valueOf(path: PropertyPath, property: ScalarProperty): Value;
  /** Replaces a scalar or a whole collection, or makes a complex value null. */
  set(path: PropertyPath, value: PayloadValue): void;
  append(path: PropertyPath, item: PayloadValue): void;
  setBytes(path: PropertyPath, bytes: Uint8Array | null): void;
  /** Changes the dynamic properties in the dictionary at the path. Null removes one. */
  setDynamic(path: PropertyPath, values: ReadonlyMap<string, unknown>, replaces: boolean): void;
  /** Makes sure that a complex value of the type is at the path, and tells whether it had to be made. */
  open(path: PropertyPath, type: StructuredType): boolean;
  insert(): Promise<void>;
  /** Moves the entity's version on, even where no value has changed. */
  update(): Promise<void>;
  remove(): Promise<void>;
}

export type Link = KeyLink | JunctionLink;

/** A foreign key. The source is the entity that has the navigation property. */
export interface KeyLink {
  readonly heldBy: 'source' | 'target';
  /** Whether the holder can exist without the other. */
  readonly isOptional: boolean;
  /** Whether the holder is a part of the other, as a line is of its order: it is deleted when it is dropped. */
  readonly isPart: boolean;
  /** Changes the holder, which must then be saved. */
  point(holder: StoredEntity, other: StoredEntity | null): void;
}

/** A table between the two sides. */
export interface JunctionLink {
  readonly heldBy: 'junction';
  add(source: StoredEntity, target: StoredEntity): Promise<void>;
  remove(source: StoredEntity, target: StoredEntity): Promise<void>;
}
