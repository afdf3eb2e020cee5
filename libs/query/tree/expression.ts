import type {
  EdmType,
  EntitySet,
  EntityType,
  NavigationProperty,
  Property,
  Scalar,
  ScalarType,
  StructuralProperty,
  StructuredType,
  Value,
} from '../../edm/index.js';
import type { ComparisonOperator } from '../../uri/index.js';
import type { OperationId } from '../operations/operations.js';
import type { SequenceOperation } from '../operations/sequence-operations.js';

/**
 * An expression whose names are resolved and whose types fit. What reads a property of null, navigates from
 * null, or calls an operation with null, is null.
 */
export type Expression =
  | Literal
  | Variable
  | PropertyAccess
  | DynamicAccess
  | Navigation
  | Member
  | Downcast
  | TypeName
  | Comparison
  | IsNull
  | In
  | Logical
  | Not
  | Call
  | Convert
  | Case
  | Exists
  | Count
  | SequenceCall;

interface Typed<T extends EdmType = EdmType> {
  readonly type: T;
  /** False only where the value is sure not to be null. */
  readonly nullable: boolean;
}

export interface Literal extends Typed<ScalarType> {
  readonly kind: 'literal';
  readonly value: Value;
}

/** Stands for each item of a range, or for a value that a step of `$apply` makes. Known by its identity. */
export interface Variable extends Typed {
  readonly kind: 'variable';
  /** For messages only: `$it`, or a lambda's name. */
  readonly name: string;
}

/** A single-valued structural property. */
export interface PropertyAccess extends Typed {
  readonly kind: 'property';
  readonly owner: Expression;
  readonly property: StructuralProperty;
}

/**
 * What the dictionary of an open type holds at a path: null unless that is of the JSON type named. A `presence` is
 * true for anything but null.
 */
export interface DynamicAccess extends Typed<ScalarType> {
  readonly kind: 'dynamic';
  readonly dictionary: Expression;
  /** Identifiers. */
  readonly path: readonly string[];
  readonly reads: 'string' | 'number' | 'boolean' | 'presence';
}

/** A single-valued navigation property. */
export interface Navigation extends Typed<EntityType> {
  readonly kind: 'navigation';
  readonly owner: Expression;
  readonly property: NavigationProperty;
  readonly set: EntitySet;
}

/** The one item of a range whose filter fixes the key, as in `Orders(1)/Freight`; null if there is none. */
export interface Member extends Typed<EntityType> {
  readonly kind: 'member';
  readonly range: Range;
}

/** The operand if it is of the type or one derived from it, else null. */
export interface Downcast extends Typed<StructuredType> {
  readonly kind: 'downcast';
  readonly operand: Expression;
}

/** The qualified name of a structured value's actual type. */
export interface TypeName extends Typed<ScalarType> {
  readonly kind: 'typeName';
  readonly operand: Expression;
}

/**
 * Never null. Null equals null only, so `ge` and `le` hold for two nulls and no ordering holds for one.
 * Both sides are scalars of one family. NaN is unequal to everything and in no order.
 */
export interface Comparison extends Typed<ScalarType> {
  readonly kind: 'comparison';
  readonly operator: ComparisonOperator;
  readonly left: Expression;
  readonly right: Expression;
}

/** The operand may be structured. */
export interface IsNull extends Typed<ScalarType> {
  readonly kind: 'isNull';
  readonly operand: Expression;
}

/** Never null: false for a null operand. There is at least one value, and all are of the operand's family. */
export interface In extends Typed<ScalarType> {
  readonly kind: 'in';
  readonly operand: Expression;
  readonly values: readonly Scalar[];
}

/** Three-valued, as is `Not`: `null and false` is false, `null or true` is true, the rest with null is null. */
export interface Logical extends Typed<ScalarType> {
  readonly kind: 'logical';
  readonly operator: 'and' | 'or';
  readonly operands: readonly Expression[];
}

export interface Not extends Typed<ScalarType> {
  readonly kind: 'not';
  readonly operand: Expression;
}

/** A built-in function or arithmetic operator. Each argument is of its parameter's family. */
export interface Call extends Typed<ScalarType> {
  readonly kind: 'call';
  readonly operation: OperationId;
  readonly arguments: readonly Expression[];
}

/** A scalar as another type, by the rules of `convertValue`. */
export interface Convert extends Typed<ScalarType> {
  readonly kind: 'convert';
  readonly operand: Expression;
}

/** The result of the first branch whose condition is true, else null. */
export interface Case extends Typed<ScalarType> {
  readonly kind: 'case';
  readonly branches: readonly { readonly when: Expression; readonly then: Expression }[];
}

/** Whether the range has an item. Never null: a collection of a null owner is empty. */
export interface Exists extends Typed<ScalarType> {
  readonly kind: 'exists';
  readonly range: Range;
}

export interface Count extends Typed<ScalarType> {
  readonly kind: 'count';
  readonly range: Range;
}

/** A function of two collections. `same` tests the items that the variables of both ranges stand for. */
export interface SequenceCall extends Typed<ScalarType> {
  readonly kind: 'sequenceCall';
  readonly operation: SequenceOperation;
  readonly left: Range;
  readonly right: Range;
  readonly same: Expression;
}

/** The items of a collection for which the filter is true. */
export interface Range {
  readonly origin: Origin;
  readonly variable: Variable;
  readonly filter?: Expression;
}

export type Origin =
  /** What the request's handler returned. */
  | { readonly kind: 'result' }
  /** A whole entity set, as its door gives it. */
  | { readonly kind: 'set'; readonly set: EntitySet }
  /** What a property holds; a single value counts as one item or none. `set` is there for a navigation. */
  | {
      readonly kind: 'property';
      readonly owner: Expression;
      readonly property: Property;
      readonly set?: EntitySet;
    }
  | Sequence;

/** Items that an expression puts together: the parts end to end, cut as `substring` cuts a text. */
export interface Sequence {
  readonly kind: 'sequence';
  /** A part is one item, or one for each item of its range. */
  readonly parts: readonly { readonly item: Expression; readonly range?: Range }[];
  readonly start?: Expression;
  readonly count?: Expression;
  readonly set?: undefined;
}

export interface SortKey {
  /** A scalar. Nulls come first when ascending, last when descending. */
  readonly expression: Expression;
  readonly descending: boolean;
}
