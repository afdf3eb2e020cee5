import type { Value } from '../../edm/index.js';
import type { SortTerm } from '../expressions/order.js';
import { isNullTerm, isOrdered } from '../terms/value-tests.js';
import { allOf, anyOf, NEVER } from '../text/logic.js';

/**
 * The rows that sort after the values, as one or two conditions that no row meets both of. Each is one stretch
 * of an index on the keys; it takes two where the first key goes on from values to nulls, or the other way.
 */
export function rowsAfter(keys: readonly SortTerm[], values: readonly Value[]): string[] {
  let parts: string[] = [];
  for (const [index, key] of [...keys.entries()].reverse()) {
    const value = values[index] ?? null;
    parts = stretches(
      key,
      value === null ? null : key.termValue(value),
      parts.length > 0 ? anyOf(parts) : undefined,
    );
  }
  return parts.length > 0 ? parts : [NEVER];
}

/** `tie` says which of the rows with this very value come after it, if any do. */
function stretches({ term, descending }: SortTerm, value: Value, tie: string | undefined): string[] {
  if (value === null) {
    const nulls = tie === undefined ? [] : [allOf([isNullTerm(term), tie])];
    return descending ? nulls : [...nulls, `(NOT ${isNullTerm(term)})`];
  }
  const beyond = isOrdered(term, descending ? '<' : '>', value);
  const others =
    tie === undefined
      ? beyond
      : allOf([isOrdered(term, descending ? '<=' : '>=', value), anyOf([beyond, tie])]);
  return descending && term.nullable ? [others, isNullTerm(term)] : [others];
}
