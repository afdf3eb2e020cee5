/**
 * A condition or a value of a query, with its names resolved and its types checked. It speaks in class fields, in
 * every API version. `type` is the name of an EDM type. More kinds may be added, so refuse those that you do not know.
 */
export type QueryExpression =
  /** `value` is as an object of the class would hold it. */
  | { readonly kind: 'constant'; readonly value: unknown; readonly type: string }
  | QueryPath
  /** Never null: null equals null only, and has no order against a value. */
  | {
      readonly kind: 'comparison';
      readonly operator: 'eq' | 'ne' | 'gt' | 'ge' | 'lt' | 'le';
      readonly left: QueryExpression;
      readonly right: QueryExpression;
    }
  /** False for null, which is never among the values. */
  | { readonly kind: 'in'; readonly operand: QueryExpression; readonly values: readonly unknown[] }
  /** Three-valued, as in SQL. So is `not`. */
  | { readonly kind: 'and' | 'or'; readonly operands: readonly QueryExpression[] }
  | { readonly kind: 'not'; readonly operand: QueryExpression }
  /** A function or an arithmetic operator, named as in a URL, or `negate`. It is null if an argument is. */
  | {
      readonly kind: 'function';
      readonly name: string;
      readonly arguments: readonly QueryExpression[];
      readonly type: string;
    }
  | { readonly kind: 'cast'; readonly operand: QueryExpression; readonly type: string }
  /** The `then` of the first branch whose `when` is true, or else null. */
  | {
      readonly kind: 'case';
      readonly branches: readonly { readonly when: QueryExpression; readonly then: QueryExpression }[];
    }
  /** Whether any item of a collection fits, or how many do. `all` comes as `not` of an `any`. */
  | {
      readonly kind: 'any' | 'count';
      readonly collection: QueryPath;
      readonly variable: string;
      readonly where: QueryExpression | undefined;
    };

/** What the fields lead to, from the entity or from the item of an `any` or `count`. It is null past a null. */
export interface QueryPath {
  readonly kind: 'property';
  readonly variable: string | undefined;
  readonly path: readonly string[];
}

/** A sort key. Nulls come first when ascending, and last when descending. */
export interface QueryOrder {
  readonly expression: QueryExpression;
  readonly descending: boolean;
}
