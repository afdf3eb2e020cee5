import type { Decimal } from 'decimal.js';

/**
 * A scalar in the one form that queries work with, whatever form the app or the database keeps it in.
 * Equal values have the same form, so all but a `Decimal` can be compared with `===`.
 *
 * | family                  | form                                                                |
 * | ----------------------- | ------------------------------------------------------------------- |
 * | integer, enum           | a number while that is safe, else a bigint                          |
 * | decimal, duration       | see `Exact`; a duration is its seconds                              |
 * | dateTimeOffset          | `2024-01-31T09:30:00.5`: UTC, no zone, no trailing zero in fraction |
 * | date, timeOfDay         | `2024-01-31`, `09:30:00.5`                                          |
 * | guid, binary            | lower-case hexadecimal text                                         |
 * | json                    | compact JSON text: GeoJSON, or the dynamic properties of an object  |
 * | string, boolean, float  | the JavaScript value                                                |
 */
export type Scalar = string | number | bigint | boolean | Decimal;

export type Value = Scalar | null;

/** Types of one family share a form and compare with each other. */
export type Family =
  | 'string'
  | 'boolean'
  | 'integer'
  | 'decimal'
  | 'float'
  | 'date'
  | 'dateTimeOffset'
  | 'timeOfDay'
  | 'duration'
  | 'guid'
  | 'binary'
  | 'json'
  | 'enum';

/** How the values of a primitive or enum type are read, written and ordered. */
export interface ScalarCodec {
  readonly qualifiedName: string;
  readonly family: Family;
  /** `long` is a number, or a string under `IEEE754Compatible=true`. */
  readonly json: 'string' | 'bare' | 'long';
  /** Reads the payload form (the ABNF's `...Value` rules); `undefined` if malformed or out of range. */
  parse(text: string): Scalar | undefined;
  /** Writes the payload form. */
  format(value: Scalar): string;
  /** Writes the URL form, not yet percent-encoded. */
  literal(value: Scalar): string;
  /** Reads what an app's object holds; `undefined` if that is no value of this type. */
  fromJs(value: unknown): Scalar | undefined;
  toJs(value: Scalar): unknown;
  /** A total order, in which NaN comes last. */
  compare(a: Scalar, b: Scalar): number;
}

export interface PrimitiveType extends ScalarCodec {
  readonly kind: 'primitive';
  /** The least and greatest value of an integer type. */
  readonly range?: readonly [bigint, bigint];
  /** The coordinate system of a geography or geometry type. */
  readonly srid?: number;
}
