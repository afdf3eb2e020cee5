import type { Expression, Range, SortKey, Variable } from './expression.js';

/**
 * A step from rows to rows. A row gives a value to each variable in scope: at first only to the variable of
 * the range that is read. `$filter` is one step, and `$apply` is lowered to several.
 */
export type Step = FilterStep | JoinStep | GroupStep | SliceStep | ShareStep | UnionStep;

export interface FilterStep {
  readonly kind: 'filter';
  readonly predicate: Expression;
}

/** Repeats each row for each item of the range. `outer` keeps a row that has none, with the variable null. */
export interface JoinStep {
  readonly kind: 'join';
  readonly range: Range;
  readonly outer: boolean;
}

/** One row for each combination of the keys, or exactly one if there are none. Only its own variables remain. */
export interface GroupStep {
  readonly kind: 'group';
  readonly keys: readonly { readonly variable: Variable; readonly expression: Expression }[];
  readonly aggregates: readonly Aggregate[];
}

/**
 * Skips null values. With none left, the counts are 0 and the others null. A sum of integers or decimals is
 * exact, and of the operand's family. An average is lowered to a sum and a count.
 */
export interface Aggregate {
  readonly variable: Variable;
  readonly method: 'sum' | 'min' | 'max' | 'count' | 'countdistinct';
  /** A scalar. */
  readonly expression: Expression;
}

/** Keeps a stretch of the rows that agree on `partition`, in the given order. */
export interface SliceStep {
  readonly kind: 'slice';
  readonly partition: readonly Expression[];
  readonly order: readonly SortKey[];
  readonly skip: number;
  readonly limit?: number;
}

/**
 * Gives each row two more values, over the rows that agree on `partition`: the sum of `measure` in those before
 * it, and in all of them. Sums skip nulls and are 0 when empty. `topsum` and its family filter on these.
 */
export interface ShareStep {
  readonly kind: 'share';
  readonly partition: readonly Expression[];
  readonly order: readonly SortKey[];
  readonly measure: Expression;
  readonly before: Variable;
  readonly total: Variable;
}

/**
 * Runs each branch on the same rows and joins the results end to end. A variable that a branch lacks is null
 * in its rows, whatever its `nullable` says, and `branch` counts the branches from 0.
 */
export interface UnionStep {
  readonly kind: 'union';
  readonly branches: readonly (readonly Step[])[];
  readonly branch: Variable;
}
