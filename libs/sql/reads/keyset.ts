import type { Value } from '../../edm/index.js';
import type { Dialect } from '../dialects/dialect.js';
import type { SortTerm } from '../expressions/order.js';
import { isAmong, isNullTerm, isOrdered } from '../terms/value-tests.js';
import { allOf, anyOf, NEVER } from '../text/logic.js';

/**
 * The rows that sort after the values, as conditions that no row meets two of. Each is one stretch of an index on the
 * keys: the rest of the rows that tie on the first key, those beyond it, and the nulls at its end.
 */
export function rowsAfter(keys: readonly SortTerm[], values: readonly Value[], dialect: Dialect): string[] {
  let parts: string[] = [];
  for (const [index, key] of [...keys.entries()].reverse()) {
    const value = values[index] ?? null;
    const tie = parts.length > 0 ? anyOf(parts) : undefined;
    parts = stretches(key, value === null ? null : key.termValue(value), tie, dialect);
  }
  return parts.length > 0 ? parts : [NEVER];
}

/** `tie` says which of the rows with this very value come after it, if any do. */
function stretches(
  { term, descending }: SortTerm,
  value: Value,
  tie: string | undefined,
  dialect: Dialect,
): string[] {
  if (value === null) {
    const nulls = tie === undefined ? [] : [allOf([isNullTerm(term), tie])];
    return descending ? nulls : [...nulls, `(NOT ${isNullTerm(term)})`];
  }

  const beyond = isOrdered(term, descending ? '<' : '>', value);
  const nulls = descending && term.nullable ? [isNullTerm(term)] : [];
  if (tie === undefined) return [beyond, ...nulls];
  // As one condition, it would have the index walked from the first row with this value, however many share it.
  if (term.indexed) return [allOf([isAmong(dialect, term, [value]), tie]), beyond, ...nulls];
  return [allOf([isOrdered(term, descending ? '<=' : '>=', value), anyOf([beyond, tie])]), ...nulls];
}
