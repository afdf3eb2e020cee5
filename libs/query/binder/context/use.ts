import type {
  EdmType,
  EntitySet,
  NavigationProperty,
  Place,
  Property,
  StructuredType,
} from '../../../edm/index.js';
import type { OptionName } from '../../../uri/index.js';
import type { Literal } from '../../tree/expression.js';

/**
 * Something that a request names or asks for. The binder notes each one as it resolves it, after aliases and
 * at every depth, so validation and authorization need no walk of their own that could miss a place.
 */
export type Use = { readonly place: Place; readonly option: OptionName | undefined } & (
  | { readonly kind: 'option'; readonly name: OptionName }
  | ({ readonly kind: 'top' | 'skip'; readonly value: number } & Reached)
  | ({ readonly kind: 'count' } & Reached)
  | ({ readonly kind: 'property' } & PropertyUse)
  | { readonly kind: 'operator'; readonly name: string }
  | { readonly kind: 'function' | 'lambda'; readonly name: string; readonly depth: number }
  | { readonly kind: 'constant'; readonly literal: Literal }
  /** The nodes of an expression, or the terms of an order. */
  | { readonly kind: 'nodes' | 'terms'; readonly count: number }
  | ({ readonly kind: 'expansion' } & Expansion)
);

/** A collection, and the property through which it was reached. */
export interface Reached {
  readonly type: EdmType;
  readonly via: Property | undefined;
}

export type Purpose = 'filter' | 'orderby' | 'select' | 'expand' | 'navigate';

export interface PropertyUse {
  readonly purpose: Purpose;
  readonly property: Property;
  readonly owner: StructuredType;
  /** The property through which the owner was reached. */
  readonly via: Property | undefined;
  /** The set that holds the owner. */
  readonly set: EntitySet | undefined;
}

interface Expansion {
  readonly property: NavigationProperty;
  readonly owner: StructuredType;
  readonly via: Property | undefined;
  /** 1 at the top. */
  readonly depth: number;
  /** The levels from here down, this one included. */
  readonly height: number;
}
