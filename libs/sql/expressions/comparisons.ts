import type { Value } from '../../edm/index.js';
import type { Comparison, Expression } from '../../query/index.js';
import type { Scope } from '../scopes/scope.js';
import type { Term } from '../terms/term.js';
import { isAmong, isOrdered } from '../terms/value-tests.js';
import { allOf, anyOf, holds, NEVER } from '../text/logic.js';
import { isNullScalar, scalar } from './scalars.js';
import { Transformed } from './transformed.js';

type Operator = Exclude<Comparison['operator'], 'ne'>;

const SIGNS = { eq: '=', lt: '<', le: '<=', gt: '>', ge: '>=' } as const;
const MIRRORED = { eq: 'eq', lt: 'gt', le: 'ge', gt: 'lt', ge: 'le' } as const;

/** A condition. URL Conventions 5.1.1.1: null equals null and is in no order, and NaN equals nothing. */
export function comparison(node: Comparison, scope: Scope): string {
  const { operator, left, right } = node;
  if (operator === 'ne') return `(NOT ${holds(comparison({ ...node, operator: 'eq' }, scope))})`;
  if (right.kind === 'literal') return withValue(left, operator, right.value, scope);
  if (left.kind === 'literal') return withValue(right, MIRRORED[operator], left.value, scope);
  const terms = storedPair(node, scope) ?? [scalar(left, scope), scalar(right, scope)];
  const [a, b] = scope.dialect.unify(terms) as [Term, Term];
  return withTerm(a, operator, b, scope);
}

/** Two entities are the same if their keys are stored the same, whatever a transformer makes of those. */
function storedPair({ operator, left, right }: Comparison, scope: Scope): Term[] | undefined {
  const a = operator === 'eq' ? Transformed.of(left, scope) : undefined;
  const b = a?.isKey ? Transformed.of(right, scope) : undefined;
  return a && a.property === b?.property ? [a.stored(), b.stored()] : undefined;
}

function withValue(node: Expression, operator: Operator, value: Value, scope: Scope): string {
  const transformed = operator === 'eq' ? Transformed.of(node, scope) : undefined;
  if (transformed) return transformed.isAmong([value]);
  if (value === null && SIGNS[operator].includes('=')) return isNullScalar(node, scope);
  const term = scalar(node, scope);
  if (value === null) return NEVER;
  if (Number.isNaN(value)) return NEVER;
  // In this way an index is used even where true is any number but 0.
  if (operator === 'eq') return value === true ? term.sql : isAmong(scope.dialect, term, [value]);
  const { nan } = term.form;
  if (nan === undefined || operator === 'lt' || operator === 'le')
    return isOrdered(term, SIGNS[operator], value);
  const number = `NULLIF(${term.sql}, ${nan})`;
  if (term.column === undefined) return isOrdered({ ...term, sql: number }, SIGNS[operator], value);
  return allOf([isOrdered(term, SIGNS[operator], value), `${term.sql} <> ${nan}`]);
}

function withTerm(a: Term, operator: Operator, b: Term, { dialect }: Scope): string {
  const sign = SIGNS[operator];
  const { nan } = a.form;
  const nullsMatch = a.nullable && b.nullable && sign.includes('=');
  if (!nullsMatch && nan === undefined) return `(${a.sql} ${sign} ${b.sql})`;
  return dialect.once([a.sql, b.sql], (x, y) => {
    // NaN sorts last, so it can pass only as the greater side.
    const number = nan === undefined ? undefined : `${sign.startsWith('<') ? y : x} <> ${nan}`;
    return anyOf([
      allOf([`(${x} ${sign} ${y})`, number]),
      nullsMatch ? `(${x} IS NULL AND ${y} IS NULL)` : undefined,
    ]);
  });
}
