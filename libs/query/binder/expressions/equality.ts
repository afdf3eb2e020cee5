import { type ComplexType, isOfType, isScalarType, type Property } from '../../../edm/index.js';
import type { Located } from '../../../uri/index.js';
import type { Expression } from '../../tree/expression.js';
import { compare, FALSE, isNull, isPresent, logical, not, sameKey, typeNameOf } from '../../tree/nodes.js';
import { type Context, fault, notBuilt, spend } from '../context/context.js';
import {
  cast,
  type Cursor,
  isMany,
  isNullCursor,
  NULL,
  type ObjectCursor,
  singleOf,
} from '../context/cursor.js';
import { areRelated, findProperty, noteProperty, unknownProperty } from '../context/names.js';
import { formOf, type Operand } from '../context/scope.js';
import { everyProperty } from '../context/visibility.js';
import { wholeKeyOf } from '../paths/identities.js';
import { follow } from '../paths/properties.js';
import { describe } from './coercion.js';
import { bindComparison } from './comparisons.js';
import { isNullLiteral } from './literals.js';
import { bindSequenceCall } from './sequences.js';

/** `eq` and `ne`, which alone compare entities, complex values and collections too (URL Conventions 5.1.1.1.1). */
export function bindEquality(
  operator: 'eq' | 'ne',
  left: Cursor,
  right: Cursor,
  context: Context,
  at: Located,
): Expression {
  // A list or a lambda over one compares the same operand again and again.
  if (left.kind !== 'single' || right.kind !== 'single') spend(context, at, 1);
  else {
    const [a, b] = [singleOf(left, context, at), singleOf(right, context, at)];
    if (isScalarType(a.expression.type) && isScalarType(b.expression.type))
      return bindComparison(operator, a, b, context, at);
  }
  const same = sameStructure(left, right, context, at);
  return operator === 'eq' ? same : not(same);
}

function sameStructure(left: Cursor, right: Cursor, context: Context, at: Located): Expression {
  const equal = (a: Cursor, b: Cursor): Expression => bindEquality('eq', a, b, context, at);
  if (left.kind === 'list' && right.kind === 'list') {
    if (left.items.length !== right.items.length) return FALSE;
    return logical(
      'and',
      left.items.map((item, i) => equal(item, right.items[i] ?? NULL)),
    );
  }
  if (isMany(left) && isMany(right)) {
    const ofEntities = [left, right].some(
      (side) => side.kind === 'collection' && side.item.expression.type.kind === 'entity',
    );
    return bindSequenceCall(ofEntities ? 'sameItems' : 'sameSequence', left, right, context, at, "'eq'");
  }
  if (left.kind === 'object' && right.kind === 'object') {
    const names = new Set([...left.members.keys(), ...right.members.keys()]);
    return logical(
      'and',
      [...names].map((name) => equal(left.members.get(name) ?? NULL, right.members.get(name) ?? NULL)),
    );
  }
  if (left.kind === 'object') return sameStructure(right, left, context, at);
  const value = singleOf(left, context, at);
  if (right.kind !== 'object') return sameInstance(value, singleOf(right, context, at), context, at);
  return isNullCursor(left) ? FALSE : hasMembers(value, right, context, at);
}

function sameInstance(left: Operand, right: Operand, context: Context, at: Located): Expression {
  if (isNullLiteral(left) || isNullLiteral(right))
    return isNull((isNullLiteral(left) ? right : left).expression);
  const [a, b] = [left.expression, right.expression];
  if (isScalarType(a.type) || isScalarType(b.type) || !areRelated(a.type, b.type)) {
    throw fault(context, at, 'TypeMismatch', `Cannot compare ${describe(left)} with ${describe(right)}`);
  }
  if (a.type.kind === 'entity') {
    const bothNull = logical('and', [isNull(a), isNull(b)]);
    if (left.set !== right.set) return bothNull;
    if (left.set?.kind !== 'contained') return sameKey(a.type, a, b);
    const [first, second] = [wholeKeyOf(left), wholeKeyOf(right)];
    const parts = first.flatMap((part, i) => (second[i] ? [compare('eq', part, second[i])] : []));
    return logical('or', [bothNull, logical('and', [isPresent(a), isPresent(b), ...parts])]);
  }
  requireClosed(a.type, context, at);
  const type = (isOfType(a.type, b.type) ? b.type : a.type) as ComplexType;
  const narrowest = type === a.type ? (b.type as ComplexType) : a.type;
  const sameType =
    type.derivedTypes.length > 0
      ? compare('eq', typeNameOf(a), typeNameOf(b))
      : compare('eq', isNull(a), isNull(b));
  const values = structuralOf(narrowest, context).map((property) => {
    const inner = within(property, context, at);
    return bindEquality(
      'eq',
      valueOf(left, property, inner, at),
      valueOf(right, property, inner, at),
      inner,
      at,
    );
  });
  return logical('and', [sameType, ...values]);
}

/** A member that the JSON object leaves out must be null, or empty. */
function hasMembers(value: Operand, { members }: ObjectCursor, context: Context, at: Located): Expression {
  const { type } = value.expression;
  if (type.kind !== 'complex')
    throw fault(context, at, 'TypeMismatch', `Cannot compare ${describe(value)} with a JSON object`);
  requireClosed(type, context, at);
  const given = new Map<Property, Cursor>();
  for (const [name, member] of members) {
    const property = findProperty(value, name, context);
    if (property?.kind !== 'structural')
      throw unknownProperty(context, { kind: 'name', name, position: at.position }, formOf(value));
    given.set(property, member);
  }
  const values = structuralOf(type, context).map((property) => {
    const expected = given.get(property) ?? (property.isCollection ? { kind: 'list', items: [] } : NULL);
    return bindEquality('eq', valueOf(value, property, context, at), expected, context, at);
  });
  return logical('and', [isPresent(value.expression), ...values]);
}

function requireClosed(type: ComplexType, context: Context, at: Located): void {
  if ([type, ...type.derivedTypes].some(({ dynamic }) => dynamic))
    throw notBuilt(context, at, `Comparing values of the open type ${type.name}`);
}

function structuralOf(type: ComplexType, context: Context): Property[] {
  return [...everyProperty(type, context)].filter(({ kind }) => kind === 'structural');
}

function within(property: Property, context: Context, at: Located): Context {
  if (context.around.includes(property))
    throw notBuilt(context, at, `A complex type that holds itself ('${property.name}')`);
  return { ...context, around: [...context.around, property] };
}

/** Comparing a value tells as much as naming each of its properties. */
function valueOf(operand: Operand, property: Property, context: Context, at: Located): Cursor {
  const owner = cast(operand, property.declaringType);
  spend(context, at, 1);
  noteProperty(context, at, owner, property, context.purpose);
  return follow(owner, property, context, at);
}
