import { Edm } from '../../../edm/index.js';
import type { ComparisonOperator, Located } from '../../../uri/index.js';
import type { Expression } from '../../tree/expression.js';
import { call, compare, convert, FALSE, isNull, not, TRUE } from '../../tree/nodes.js';
import { type Context, fault } from '../context/context.js';
import type { Operand } from '../context/scope.js';
import { readAs } from '../paths/dynamic-properties.js';
import { coerce, describe, folded, requireComparable, unify } from './coercion.js';
import { isNullLiteral } from './literals.js';

/** Compares two scalars. */
export function bindComparison(
  operator: ComparisonOperator,
  left: Operand,
  right: Operand,
  context: Context,
  at: Located,
): Expression {
  const testsNull = isNullLiteral(left) || isNullLiteral(right);
  const operands = [left, right].map((operand) =>
    testsNull && operand.isUntyped ? { expression: readAs(operand, 'presence') } : operand,
  );
  const [a, b] = unify(operands, context, at, `'${operator}'`) as [Expression, Expression];
  if (isConstant(a, NaN) || isConstant(b, NaN)) return operator === 'ne' ? TRUE : FALSE;
  if (isConstant(a, null) || isConstant(b, null)) {
    const bothNull = isNull(isConstant(a, null) ? b : a);
    return operator === 'gt' || operator === 'lt' ? FALSE : operator === 'ne' ? not(bothNull) : bothNull;
  }
  requireComparable(a, context, at, `'${operator}'`);
  return compare(operator, folded(a, context), folded(b, context));
}

export function isConstant(expression: Expression, value: number | null): boolean {
  return expression.kind === 'literal' && Object.is(expression.value, value);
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
