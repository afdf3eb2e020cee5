import type { Scalar } from '../../edm/index.js';
import type { Dialect } from '../dialects/dialect.js';
import { allOf, NEVER } from '../text/logic.js';
import { parameter } from '../text/marks.js';
import { canHold, type Fragment, type Hint, type Term, valueIn } from './term.js';

// Tests of a term against constants, written so that an index can answer them. They follow the order in which
// values sort, where NaN is the greatest, and they are null or false where the term is null.

export type Ordering = '<' | '<=' | '>' | '>=';

/** A longer list is sent as one parameter. */
const MAX_LISTED = 50;

export function isAmong(dialect: Dialect, term: Term, values: readonly Scalar[]): string {
  const test = listed(dialect, term.indexed ?? term, values);
  if (test === NEVER) return test;
  for (const hint of term.hints ?? []) {
    const candidates = values.map((value) => hint.equal?.(value));
    if (candidates.every((each) => each !== undefined))
      return allOf([listed(dialect, hint, candidates.flat()), test]);
  }
  if (!term.hints?.some(({ range }) => range)) return test;
  const sorted = values.toSorted((a, b) => term.type.compare(a, b));
  return allOf([
    narrowing(term, '>=', sorted[0] as Scalar),
    narrowing(term, '<=', sorted.at(-1) as Scalar),
    test,
  ]);
}

export function isOrdered(term: Term, operator: Ordering, value: Scalar): string {
  return allOf([narrowing(term, operator, value), bounded(term.indexed ?? term, operator, value)]);
}

export function isNullTerm(term: Term): string {
  return `(${term.column ?? term.sql} IS NULL)`;
}

function listed(dialect: Dialect, { sql, form }: Fragment, values: readonly Scalar[]): string {
  const held = [...new Set(values)].filter((value) => canHold(form, value));
  if (held.length === 0) return NEVER;
  if (held.length <= MAX_LISTED || form.untyped) {
    const list = held.map((value) => valueIn(form, value)).join(', ');
    return held.length === 1 ? `(${sql} = ${list})` : `(${sql} IN (${list}))`;
  }
  const json = parameter(JSON.stringify(held.map((value) => [form.encode(value)])));
  const { table, item } = dialect.tuples('list');
  return `(${sql} IN (SELECT ${form.cast(item(0))} FROM ${table(json, 1)}))`;
}

function bounded({ sql, form }: Fragment, operator: Ordering, value: Scalar): string {
  const floor = form.floor ? form.floor(value) : value;
  const upward = operator.startsWith('>');
  if (floor === undefined) return upward ? `(${sql} IS NOT NULL)` : NEVER;
  return `(${sql} ${Object.is(floor, value) ? operator : upward ? '>' : '<='} ${valueIn(form, floor)})`;
}

function narrowing({ hints }: Term, operator: Ordering, value: Scalar): string | undefined {
  const hint: Hint | undefined = hints?.find(({ range }) => range);
  const upward = operator.startsWith('>');
  const bound = hint?.range?.(value)[upward ? 0 : 1];
  return hint && bound !== undefined ? bounded(hint, upward ? '>=' : '<=', bound) : undefined;
}
