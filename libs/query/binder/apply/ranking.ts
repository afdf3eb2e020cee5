import { Edm, type ScalarType } from '../../../edm/index.js';
import type { TransformationSyntax } from '../../../uri/index.js';
import type { Expression, SortKey } from '../../tree/expression.js';
import { choose, compare, literal, logical, variable } from '../../tree/nodes.js';
import type { ShareStep } from '../../tree/step.js';
import { bindOperation } from '../expressions/overloads.js';
import { folded, isNumber } from '../expressions/coercion.js';
import { bindComparison } from '../expressions/comparisons.js';
import { type Context, fault } from '../context/context.js';
import { among, bindValue, then } from '../row-set.js';
import { typeOfAggregate } from './measures.js';
import { type ApplyState, partitionOf } from './apply-state.js';

type Ranking = Extract<TransformationSyntax, { measure: unknown }>;

export function sliced(state: ApplyState, skip: number, limit: number | undefined): ApplyState {
  const order = [...state.order, ...state.tieBreak];
  return { ...state, ...then(state, { kind: 'slice', partition: partitionOf(state), order, skip, limit }) };
}

/** `topcount` and its family (Data Aggregation 3.3.1). The result is in the order of the measure. */
export function ranked(state: ApplyState, syntax: Ranking, outer: Context): ApplyState {
  const context = { ...among(state, outer), purpose: 'orderby' as const };
  const { kind } = syntax;
  const { expression: limit, type: limitType } = bindValue(syntax.limit, context, `'${kind}'`);
  const amount =
    limit.kind === 'literal' && limit.value !== null && isNumber(limitType) ? Number(limit.value) : NaN;
  const refuse = (needed: string): Error =>
    fault(context, syntax.limit, 'TypeMismatch', `'${kind}' needs ${needed}`);

  const measure = bindValue(syntax.measure, context, `'${kind}'`);
  const descending = kind.startsWith('top');
  const sorted = { ...state, order: [{ expression: folded(measure.expression, context), descending }] };
  if (kind.endsWith('count')) {
    if (!Number.isInteger(amount) || amount < 0) throw refuse('a constant whole number that is not negative');
    return sliced(sorted, 0, Math.min(amount, Number.MAX_SAFE_INTEGER));
  }
  const isPercent = kind.endsWith('percent');
  if (!Number.isFinite(amount) || (isPercent && (amount <= 0 || amount > 100))) {
    throw refuse(isPercent ? 'a constant above 0 and at most 100' : 'a constant number');
  }
  if (!isNumber(measure.type)) {
    throw fault(
      context,
      syntax.measure,
      'TypeMismatch',
      `'${kind}' needs numbers, not ${measure.type.qualifiedName},`,
    );
  }

  // Rows are taken until the sum first reaches the limit. Negative values after that must not reopen it.
  const zero = literal(measure.type, 0);
  const rising = descending
    ? choose([{ when: compare('gt', measure.expression, zero), then: measure.expression }])
    : measure.expression;
  const order = [...sorted.order, ...state.tieBreak];
  const running = share(state, order, rising);
  const whole = isPercent && descending ? share(state, order, measure.expression) : running;
  const times = (a: Expression, b: Expression): Expression =>
    bindOperation('mul', [{ expression: a }, { expression: b }], context, syntax);
  const below = (sum: Expression): Expression => {
    const [left, right] = isPercent
      ? [times(sum, literal(Edm.Int32, 100)), times(whole.total, limit)]
      : [sum, limit];
    return bindComparison('lt', { expression: left }, { expression: right }, context, syntax);
  };
  const predicate = logical('and', [below(running.before), below(zero)]);
  return { ...sorted, ...then(sorted, ...new Set([running, whole]), { kind: 'filter', predicate }) };
}

function share(state: ApplyState, order: readonly SortKey[], measure: Expression): ShareStep {
  const type = typeOfAggregate('sum', measure.type as ScalarType);
  const sums = { before: variable('before', type), total: variable('total', type) };
  return { kind: 'share', partition: partitionOf(state), order, measure, ...sums };
}
