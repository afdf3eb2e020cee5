import type {
  NavigationProperty,
  Property,
  StructuralProperty,
  StructuredType,
  Value,
} from '../../edm/index.js';
import type { EntityId } from '../../query/index.js';

/** A request's body, read against one version's model. Nothing in it tells the format that it came in. */
export type RequestBody =
  /** An entity or a complex value. */
  | { readonly kind: 'structured'; readonly payload: StructuredPayload }
  /** A primitive value or a whole collection, for a property's own path. */
  | { readonly kind: 'value'; readonly value: PayloadValue }
  /** For a path that ends in `$ref`. */
  | { readonly kind: 'references'; readonly ids: readonly EntityId[] }
  /** A PATCH of a collection of entities, in the order sent. */
  | { readonly kind: 'delta'; readonly items: readonly (RelatedItem | LinkChange)[] }
  | { readonly kind: 'media'; readonly bytes: Uint8Array; readonly contentType: string }
  /** An action's parameters, by name. */
  | { readonly kind: 'parameters'; readonly values: ReadonlyMap<string, PayloadValue> };

export type PayloadValue = Value | StructuredPayload | readonly PayloadValue[];

/** Holds only what was sent, so absent differs from null. */
export interface StructuredPayload {
  /** The type that the payload names, else the expected one. */
  readonly type: StructuredType;
  readonly values: ReadonlyMap<StructuralProperty, PayloadValue>;
  /** The undeclared properties of an open type, as JavaScript values. */
  readonly dynamic: ReadonlyMap<string, unknown>;
  readonly relations: ReadonlyMap<NavigationProperty, RelationPayload>;
  /** What the caller cannot see or may not set. Nothing asks for it, and a replacement leaves it alone. */
  readonly spared?: ReadonlySet<Property>;
  /** What was sent for those that are read-only. It is never written. */
  readonly echoed?: ReadonlyMap<StructuralProperty, PayloadValue>;
  /** From `@id`. */
  readonly id?: EntityId;
  readonly etag?: string;
  /** The way to it in the body, for messages: `Lines/0`. */
  readonly place?: string;
  /** Set once it has been checked as a whole new value, which has all that is required. */
  readonly isNew?: boolean;
}

export function isStructuredPayload(value: PayloadValue | undefined): value is StructuredPayload {
  return typeof value === 'object' && value !== null && 'relations' in value;
}

/** What is sent for a navigation property. A single-valued one has one item, or none for null. */
export interface RelationPayload {
  /** Whether the items are all that is related afterwards. A bind on a collection and a nested delta only change it. */
  readonly replaces: boolean;
  readonly items: readonly RelatedItem[];
}

export type RelatedItem =
  | { readonly kind: 'reference'; readonly id: EntityId }
  | { readonly kind: 'entity'; readonly payload: StructuredPayload }
  | {
      readonly kind: 'removed';
      /** That of a contained entity lacks its container if the client gave only the key. */
      readonly id: EntityId;
      readonly reason: 'deleted' | 'changed' | undefined;
      readonly etag?: string;
    };

export interface LinkChange {
  readonly kind: 'addedLink' | 'deletedLink';
  readonly source: EntityId;
  readonly relationship: NavigationProperty;
  readonly target: EntityId | undefined;
}
