import { Edm, type EdmType, isScalarType, type ScalarType } from '../../../edm/index.js';
import type { ExpressionSyntax, Located, TypeFunctionSyntax } from '../../../uri/index.js';
import { canConvert } from '../../operations/conversion.js';
import type { Expression } from '../../tree/expression.js';
import { compare, convert, downcast, FALSE, isPresent, literal, logical } from '../../tree/nodes.js';
import { type Context, fault } from '../context/context.js';
import { cast } from '../context/cursor.js';
import { areRelated, requireType } from '../context/names.js';
import type { Operand } from '../context/scope.js';
import { firstPresent, typedLike } from '../paths/dynamic-properties.js';
import { describe, inEachType, isNumber } from './coercion.js';
import { bindExpression } from './expressions.js';
import { isNullLiteral } from './literals.js';

export function bindTypeFunction(syntax: TypeFunctionSyntax, context: Context): Operand {
  const { position } = syntax;
  const self: ExpressionSyntax = {
    kind: 'path',
    position,
    steps: [{ kind: 'name', name: '$this', position }],
  };
  const operand = bindExpression(syntax.operand ?? self, context);
  const type = requireType(context, syntax, syntax.typeName);
  if (operand.isUntyped && isScalarType(type)) return { expression: ofDynamic(syntax.kind, operand, type) };
  return syntax.kind === 'cast'
    ? bindCast(operand, type, context, syntax)
    : { expression: isOf(operand.expression, type) };
}

/** Whichever JSON type the value has. Text is of any type that it can be read as, but no number or Boolean. */
function ofDynamic(kind: TypeFunctionSyntax['kind'], operand: Operand, to: ScalarType): Expression {
  if (kind === 'isof') {
    const value = isNumber(to) || to === Edm.Boolean ? typedLike(operand, to) : operand.expression;
    const typed = convert(value, to);
    // A cast rounds, and 1.5 is no integer.
    return to.family === 'integer'
      ? logical('and', [isPresent(typed), compare('eq', convert(typed, Edm.Double), value)])
      : isPresent(typed);
  }
  const readings = inEachType(operand).map(({ expression }) => expression);
  return firstPresent(
    readings.filter(({ type }) => canConvert(type as ScalarType, to)).map((value) => convert(value, to)),
  );
}

/** A cast that cannot succeed is null (URL Conventions 5.1.1.10.1). */
function bindCast(operand: Operand, to: EdmType, context: Context, at: Located): Operand {
  const from = operand.expression.type;
  if (isScalarType(to)) {
    const possible = isScalarType(from) && !isNullLiteral(operand) && canConvert(from, to);
    return { expression: possible ? convert(operand.expression, to) : literal(to, null) };
  }
  if (isNullLiteral(operand)) return operand;
  if (areRelated(from, to)) return cast(operand, to);
  throw fault(context, at, 'TypeMismatch', `Cannot cast ${describe(operand)} to ${to.qualifiedName}`);
}

function isOf(expression: Expression, to: EdmType): Expression {
  const from = expression.type;
  if (!isScalarType(to)) return areRelated(from, to) ? isPresent(downcast(expression, to)) : FALSE;
  return from === to || (isNumber(from) && isNumber(to)) ? isPresent(convert(expression, to)) : FALSE;
}
