import { Edm, type Scalar, type Value } from '../../edm/index.js';
import type { SortKey } from '../../query/index.js';
import type { Dialect } from '../dialects/dialect.js';
import type { Structure } from '../scopes/entity-row.js';
import type { Scope } from '../scopes/scope.js';
import { asIs, type Term } from '../terms/term.js';
import { scalar } from './scalars.js';
import { Transformed } from './transformed.js';

/** One item of an ORDER BY. */
export interface Sorting {
  readonly sql: string;
  readonly direction: string;
}

export interface SortTerm {
  readonly term: Term;
  readonly descending: boolean;
  /** What the term is where the key's expression has this value. */
  readonly termValue: (value: Scalar) => Value;
}

export function sortTerms(keys: readonly SortKey[], scope: Scope): SortTerm[] {
  return keys.map(({ expression, descending }) => {
    // Paging needs the key in some order, and any will do.
    const transformed = Transformed.of(expression, scope);
    if (!transformed?.isKey) return { term: scalar(expression, scope), descending, termValue: asIs };
    return { term: transformed.stored(), descending, termValue: (value) => transformed.storedValue(value) };
  });
}

export function sortings(keys: readonly SortTerm[], dialect: Dialect): Sorting[] {
  return keys
    .filter(({ term }) => term.constant === undefined)
    .map(({ term, descending }) => {
      // NULLS FIRST keeps PostgreSQL from using a default index, even on a column that has no nulls.
      const nulls = dialect.nullsLast && term.nullable ? (descending ? ' NULLS LAST' : ' NULLS FIRST') : '';
      return { sql: (term.indexed ?? term).sql, direction: (descending ? ' DESC' : '') + nulls };
    });
}

/** The order that the handler gave its query, with the database's own rules for text and nulls. */
export function sourceSortings({ row }: Structure, { context, dialect }: Scope): Sorting[] {
  const { rows } = row.source;
  const { form, type } = dialect.literal(null, Edm.String);
  return ('order' in rows ? rows.order : []).map(({ column, descending, nulls }) => ({
    sql: row.project((alias) => ({
      sql: context.column(alias, column),
      form: { ...form, cast: asIs },
      type,
      nullable: true,
    })).sql,
    direction: (descending ? ' DESC' : '') + (nulls ? ` NULLS ${nulls.toUpperCase()}` : ''),
  }));
}

/** Empty, or with a space before it. */
export function orderBy(order: readonly Sorting[]): string {
  return order.length === 0
    ? ''
    : ` ORDER BY ${order.map(({ sql, direction }) => sql + direction).join(', ')}`;
}
