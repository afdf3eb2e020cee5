import {
  Edm,
  type EdmType,
  type EntityType,
  isOfType,
  type Scalar,
  type ScalarType,
  type StructuralProperty,
  type StructuredType,
  type Value,
} from '../../edm/index.js';
import type { ComparisonOperator } from '../../uri/index.js';
import { convertValue, isLossless } from '../operations/conversion.js';
import { type OperationId, OPERATIONS } from '../operations/operations.js';
import type { Case, Expression, Literal, Range, Variable } from './expression.js';

// Makers of nodes. They work out types and nullability, and fold what is constant.

const BOOLEAN = { type: Edm.Boolean, nullable: false } as const;

export const TRUE = literal(Edm.Boolean, true);
export const FALSE = literal(Edm.Boolean, false);

export function literal(type: ScalarType, value: Value): Literal {
  return { kind: 'literal', type, nullable: value === null, value };
}

export function variable(name: string, type: EdmType, nullable = false): Variable {
  return { kind: 'variable', name, type, nullable };
}

export function propertyOf(owner: Expression, property: StructuralProperty): Expression {
  return {
    kind: 'property',
    owner,
    property,
    type: property.type,
    nullable: owner.nullable || property.nullable,
  };
}

export function downcast(operand: Expression, type: StructuredType): Expression {
  return isOfType(operand.type as StructuredType, type)
    ? operand
    : { kind: 'downcast', operand, type, nullable: true };
}

export function typeNameOf(operand: Expression): Expression {
  return { kind: 'typeName', operand, type: Edm.String, nullable: operand.nullable };
}

export function isNull(operand: Expression): Expression {
  if (operand.kind === 'literal') return literal(Edm.Boolean, operand.value === null);
  return { kind: 'isNull', operand, ...BOOLEAN };
}

export function isPresent(operand: Expression): Expression {
  return not(isNull(operand));
}

export function compare(operator: ComparisonOperator, left: Expression, right: Expression): Expression {
  return { kind: 'comparison', operator, left, right, ...BOOLEAN };
}

export function isIn(operand: Expression, values: readonly Scalar[]): Expression {
  return values.length === 0 ? FALSE : { kind: 'in', operand, values, ...BOOLEAN };
}

export function sameKey(type: EntityType, a: Expression, b: Expression): Expression {
  return logical(
    'and',
    type.key.map((part) => compare('eq', propertyOf(a, part), propertyOf(b, part))),
  );
}

export function not(operand: Expression): Expression {
  if (operand.kind === 'not') return operand.operand;
  if (operand.kind === 'literal') return literal(Edm.Boolean, operand.value === null ? null : !operand.value);
  return { kind: 'not', operand, type: Edm.Boolean, nullable: operand.nullable };
}

/** Turns null into false. */
export function isTrue(operand: Expression): Expression {
  return operand.nullable ? compare('eq', operand, TRUE) : operand;
}

export function logical(operator: 'and' | 'or', given: readonly (Expression | undefined)[]): Expression {
  const neutral = operator === 'and';
  const operands: Expression[] = [];
  for (const operand of given) {
    if (!operand || (operand.kind === 'literal' && operand.value === neutral)) continue;
    if (operand.kind !== 'logical' || operand.operator !== operator) operands.push(operand);
    else for (const inner of operand.operands) operands.push(inner);
  }
  if (operands.length <= 1) return operands[0] ?? literal(Edm.Boolean, neutral);
  return {
    kind: 'logical',
    operator,
    operands,
    type: Edm.Boolean,
    nullable: operands.some((o) => o.nullable),
  };
}

export function call(operation: OperationId, ...args: readonly Expression[]): Expression {
  const { returns: type, partial, evaluate } = OPERATIONS[operation];
  const constants = args.flatMap((argument) => (argument.kind === 'literal' ? [argument.value] : []));
  if (constants.includes(null)) return literal(type, null);
  if (constants.length === args.length) return literal(type, evaluate(...(constants as Scalar[])));
  return {
    kind: 'call',
    operation,
    arguments: args,
    type,
    nullable: partial || args.some((a) => a.nullable),
  };
}

export function convert(operand: Expression, type: ScalarType): Expression {
  const from = operand.type as ScalarType;
  if (from === type) return operand;
  if (operand.kind === 'literal') {
    return literal(type, operand.value === null ? null : convertValue(operand.value, from, type));
  }
  return { kind: 'convert', operand, type, nullable: operand.nullable || !isLossless(from, type) };
}

/** The type that holds all of the values, which must be scalars of one family. */
export function commonType(values: readonly Expression[]): ScalarType {
  const types = new Set(values.map(({ type }) => type as ScalarType));
  const [first = Edm.String] = types;
  if (types.size <= 1) return first;
  return first.family !== 'integer' ? Edm.Double : types.has(Edm.Int64) ? Edm.Int64 : Edm.Int32;
}

export function choose(branches: Case['branches']): Expression {
  return { kind: 'case', branches, type: commonType(branches.map(({ then }) => then)), nullable: true };
}

/** The value where the condition holds, else null. */
export function onlyWhen(when: Expression | undefined, then: Expression): Expression {
  return when ? choose([{ when, then }]) : then;
}

export function narrowed(range: Range, filter: Expression): Range {
  return { ...range, filter: logical('and', [range.filter, filter]) };
}

export function exists(range: Range): Expression {
  return { kind: 'exists', range, ...BOOLEAN };
}

export function countOf(range: Range): Expression {
  return { kind: 'count', range, type: Edm.Int64, nullable: false };
}

export function orZero(count: Expression): Expression {
  return choose([
    { when: isNull(count), then: literal(Edm.Int64, 0) },
    { when: TRUE, then: count },
  ]);
}
