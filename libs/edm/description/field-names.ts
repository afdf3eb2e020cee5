import type { FieldOf } from './field-options.js';

/** A field of `T`, or any text where `T` is not given. */
export type FieldIn<T> = unknown extends T ? string : FieldOf<T>;

/** The value of a field, or one item if that is a collection. */
export type ItemOf<Value> =
  NonNullable<Awaited<Value>> extends readonly (infer Item)[] ? Item : NonNullable<Awaited<Value>>;

/**
 * Joined to a decorator's target, it makes the compiler name those of the fields `F` that `T` lacks.
 * What the types do not tell is left to the check at start-up.
 */
export type HavingFields<T, F extends string> = string extends F
  ? unknown
  : [keyof T] extends [never]
    ? unknown
    : [F] extends [keyof T]
      ? unknown
      : { unknownField: Exclude<F, keyof T> };
