import { Edm, type EdmType, isScalarType, quote, type ScalarType } from '../../../edm/index.js';
import type { Located } from '../../../uri/index.js';
import type { Expression } from '../../tree/expression.js';
import { call, convert } from '../../tree/nodes.js';
import { type Context, fault } from '../context/context.js';
import { readAs, typedLike } from '../paths/dynamic-properties.js';
import { isNullLiteral, reread } from './literals.js';
import type { Operand } from '../context/scope.js';

/** Each type is promoted to those after it (URL Conventions 5.1.1.18). */
const PROMOTIONS: readonly (readonly EdmType[])[] = [
  [Edm.Byte, Edm.SByte, Edm.Int16, Edm.Int32, Edm.Int64, Edm.Decimal, Edm.Single, Edm.Double],
  [Edm.Date, Edm.DateTimeOffset],
];

function promotes(from: EdmType, to: EdmType): boolean {
  if (from === to) return true;
  if (from.kind === 'enum')
    return promotes(Edm.Int32, to) && to.kind === 'primitive' && to.family === 'integer';
  return PROMOTIONS.some((chain) => chain.includes(from) && chain.indexOf(from) < chain.indexOf(to));
}

/** The operand as a value of the type's family, if that takes no `cast`. */
export function coerce(operand: Operand, type: ScalarType): Expression | undefined {
  const { literal } = operand;
  const expression = operand.isUntyped ? typedLike(operand, type) : operand.expression;
  const from = expression.type;
  if (!isScalarType(from)) return undefined;
  if (literal?.form !== 'null' && promotes(from, type)) {
    return from.family === type.family ? expression : convert(expression, type);
  }
  const again = literal && reread(literal, type);
  return again && promotes(again.type, type) ? again : undefined;
}

/** The operands as scalars of one family. `what` names the operator for the message. */
export function unify(given: readonly Operand[], context: Context, at: Located, what: string): Expression[] {
  const operands = typed(given);
  // A literal adapts to what is not one, so that a comparison keeps a column as it is.
  const anchor = operands.find((operand) => !operand.literal) ?? operands.find((o) => !isNullLiteral(o));
  if (!anchor) return operands.map(({ expression }) => expression);
  let type = scalarTypeOf(anchor, context, at, what);
  const adapted = operands.map((operand): Operand => {
    const again = operand.literal && reread(operand.literal, type);
    return again ? { expression: again } : operand;
  });
  for (const operand of adapted) {
    const own = scalarTypeOf(operand, context, at, what);
    if (operand.literal?.form === 'integer' && own === Edm.Decimal && type.family === 'integer') {
      throw fault(
        context,
        operand.literal,
        'TypeMismatch',
        `${quote(operand.literal.text)} is beyond Edm.Int64`,
      );
    }
    if (promotes(type, own)) type = own;
  }
  return adapted.map((operand) => {
    const coerced = coerce(operand, type);
    if (coerced) return coerced;
    const cause = `${what} cannot combine ${type.qualifiedName} with ${describe(operand)}`;
    throw fault(context, at, 'TypeMismatch', cause);
  });
}

/** Gives each dynamic property the type of the first operand that has one. */
function typed(operands: readonly Operand[]): readonly Operand[] {
  if (!operands.some(({ isUntyped }) => isUntyped)) return operands;
  const type = operands.find((operand) => !operand.isUntyped && !isNullLiteral(operand))?.expression.type;
  return operands.map((operand) =>
    operand.isUntyped && type && isScalarType(type) ? { expression: typedLike(operand, type) } : operand,
  );
}

/** A dynamic property once for each JSON type that it may have; anything else as it is. */
export function inEachType(operand: Operand): Operand[] {
  if (!operand.isUntyped) return [operand];
  return (['string', 'number', 'boolean'] as const).map((reads) => ({ expression: readAs(operand, reads) }));
}

export function isNumber(type: EdmType): boolean {
  return type.kind === 'primitive' && ['integer', 'decimal', 'float'].includes(type.family);
}

export function scalarTypeOf(operand: Operand, context: Context, at: Located, what: string): ScalarType {
  const { type } = operand.expression;
  if (operand.isUntyped) {
    const cause = `${what} cannot tell the type of a dynamic property`;
    throw fault(context, at, 'TypeMismatch', cause, 'Name it, as in cast(size,Edm.Double).');
  }
  if (isScalarType(type)) return type;
  throw fault(context, at, 'TypeMismatch', `${what} needs a primitive value, not ${describe(operand)},`);
}

/** Shapes have no order, and no equality that a database would agree on (URL Conventions 5.1.1.1). */
export function requireComparable({ type }: Expression, context: Context, at: Located, what: string): void {
  if (!isScalarType(type) || type.family !== 'json') return;
  throw fault(
    context,
    at,
    'TypeMismatch',
    `${what} cannot take ${type.qualifiedName}`,
    'It can only be compared with null.',
  );
}

export function asBoolean(operand: Operand, context: Context, at: Located, what: string): Expression {
  const coerced = coerce(operand, Edm.Boolean);
  if (coerced) return coerced;
  throw fault(context, at, 'TypeMismatch', `${what} needs a Boolean, not ${describe(operand)},`);
}

export function describe({ expression: { type }, literal, isUntyped }: Operand): string {
  if (isUntyped) return 'a dynamic property';
  if (!literal) return type.qualifiedName;
  return literal.form === 'null' ? 'null' : `the ${type.qualifiedName} ${quote(literal.text)}`;
}

/** A string as it is compared: in lower case, if the service ignores case. */
export function folded(expression: Expression, context: Context): Expression {
  const folds = context.ignoreCase && expression.type === Edm.String;
  return folds ? call('toLower', expression) : expression;
}
