import { Edm, type EntityType, isOfType, isScalarType, type Scalar } from '../../../edm/index.js';
import type { ComparisonOperator, Located } from '../../../uri/index.js';
import type { Expression } from '../../tree/expression.js';
import {
  call,
  compare,
  convert,
  FALSE,
  isIn,
  isNull,
  logical,
  not,
  propertyOf,
  TRUE,
} from '../../tree/nodes.js';
import { coerce, describe, folded, unify } from './coercion.js';
import { type Context, fault, notBuilt } from '../context/context.js';
import { isNullLiteral } from './literals.js';
import type { Operand } from '../context/scope.js';

export function bindComparison(
  operator: ComparisonOperator,
  left: Operand,
  right: Operand,
  context: Context,
  at: Located,
): Expression {
  const isEquality = operator === 'eq' || operator === 'ne';
  const structured = !isScalarType(left.expression.type) || !isScalarType(right.expression.type);
  if (structured && isEquality) {
    const same = sameInstance(left, right, context, at);
    return operator === 'eq' ? same : not(same);
  }
  const [a, b] = unify([left, right], context, at, `'${operator}'`) as [Expression, Expression];
  if (isConstant(a, NaN) || isConstant(b, NaN)) return operator === 'ne' ? TRUE : FALSE;
  if (isConstant(a, null) || isConstant(b, null)) {
    const bothNull = isNull(isConstant(a, null) ? b : a);
    return operator === 'gt' || operator === 'lt' ? FALSE : operator === 'ne' ? not(bothNull) : bothNull;
  }
  return compare(operator, folded(a, context), folded(b, context));
}

function isConstant(expression: Expression, value: number | null): boolean {
  return expression.kind === 'literal' && Object.is(expression.value, value);
}

function sameInstance(left: Operand, right: Operand, context: Context, at: Located): Expression {
  if (isNullLiteral(left) || isNullLiteral(right))
    return isNull((isNullLiteral(left) ? right : left).expression);
  const [a, b] = [left.expression.type, right.expression.type];
  if (isScalarType(a) || isScalarType(b) || !(isOfType(a, b) || isOfType(b, a))) {
    throw fault(context, at, 'TypeMismatch', `Cannot compare ${describe(left)} with ${describe(right)}`);
  }
  if (a.kind === 'complex') throw notBuilt(context, at, 'Comparing complex values');
  return left.set === right.set ? sameKey(a, left.expression, right.expression) : FALSE;
}

export function sameKey(type: EntityType, a: Expression, b: Expression): Expression {
  return logical(
    'and',
    type.key.map((part) => compare('eq', propertyOf(a, part), propertyOf(b, part))),
  );
}

/** `in` is `eq` with each item. Its constants are gathered, so that a long list stays one node. */
export function bindIn(
  operand: Operand,
  items: readonly Operand[],
  context: Context,
  at: Located,
): Expression {
  const isListed = (item: Operand): boolean => item.literal !== undefined && !isNullLiteral(item);
  const listed = operand.literal ? [] : items.filter(isListed);
  const others = operand.literal ? items : items.filter((item) => !isListed(item));
  const tests = others.map((item) => bindComparison('eq', operand, item, context, at));
  if (listed.length === 0) return logical('or', tests);

  const [subject = FALSE, ...constants] = unify([operand, ...listed], context, at, "'in'").map((expression) =>
    folded(expression, context),
  );
  const values = constants.flatMap((constant): Scalar[] =>
    constant.kind === 'literal' && constant.value !== null && !isConstant(constant, NaN)
      ? [constant.value]
      : [],
  );
  return logical('or', [isIn(subject, values), ...tests]);
}

export function bindHas(left: Operand, right: Operand, context: Context, at: Located): Expression {
  const { type } = left.expression;
  const flags = type.kind === 'enum' ? coerce(right, type) : undefined;
  if (!flags) {
    const cause = `'has' needs an enum value and a member of its type, not ${describe(left)} and ${describe(right)},`;
    throw fault(context, at, 'TypeMismatch', cause);
  }
  return call('has', convert(left.expression, Edm.Int32), convert(flags, Edm.Int32));
}
