import { type EdmType, isOfType, isScalarType, type StructuredType, type Value } from '../../../edm/index.js';
import type { Located } from '../../../uri/index.js';
import { SEQUENCE_OPERATIONS, type SequenceOperation } from '../../operations/sequence-operations.js';
import type { Expression, Sequence } from '../../tree/expression.js';
import { commonType, literal, variable } from '../../tree/nodes.js';
import { type Context, fault, notBuilt } from '../context/context.js';
import { type CollectionCursor, type ListCursor, single, singleOf } from '../context/cursor.js';
import type { Operand } from '../context/scope.js';
import { describe, folded, unify } from './coercion.js';
import { bindEquality } from './equality.js';
import { isNullLiteral } from './literals.js';

export type Many = CollectionCursor | ListCursor;

/** Two lists of constants with up to this many pairs are compared here, which spares a database the 501. */
const MAX_FOLDED_PAIRS = 10_000;

/** A collection that an expression puts together. */
export function sequenceOf(
  sequence: Omit<Sequence, 'kind'>,
  type: EdmType,
  set: Operand['set'],
): CollectionCursor {
  const item = variable('item', type, true);
  return {
    kind: 'collection',
    range: { origin: { kind: 'sequence', ...sequence }, variable: item },
    item: { expression: item, set },
  };
}

/** Lists and collections, as collections whose items are of one type. */
export function asCollections<const T extends readonly Many[]>(
  cursors: T,
  context: Context,
  at: Located,
  what: string,
): { [K in keyof T]: CollectionCursor } {
  const itemOf = (item: ListCursor['items'][number]): Operand => {
    if (item.kind === 'single') return singleOf(item, context, at);
    throw notBuilt(context, at, `${what} with JSON objects or arrays as items`);
  };
  const groups = cursors.map((cursor) => (cursor.kind === 'list' ? cursor.items.map(itemOf) : [cursor.item]));
  const operands = groups.flat();
  const structured = operands.find(({ expression }) => !isScalarType(expression.type));
  const items = structured
    ? operands.map(({ expression }) => expression)
    : unify(operands, context, at, what);
  const type = structured ? commonBase(structured, operands, context, at, what) : commonType(items);
  return cursors.map((cursor, i) => {
    const own = items.splice(0, groups[i]?.length);
    if (cursor.kind === 'list')
      return sequenceOf({ parts: own.map((item) => ({ item })) }, type, structured?.set);
    return { ...cursor, item: { ...cursor.item, expression: own[0] as Expression } };
  }) as { [K in keyof T]: CollectionCursor };
}

/** The type that holds structured items, which must be of one set if they are entities. */
export function commonBase(
  first: Operand,
  operands: readonly Operand[],
  context: Context,
  at: Located,
  what: string,
): StructuredType {
  return operands.reduce((known: StructuredType, operand) => {
    if (isNullLiteral(operand)) return known;
    const { type } = operand.expression;
    let base: StructuredType | undefined = known;
    while (base && (isScalarType(type) || !isOfType(type, base))) base = base.baseType;
    if (base && (base.kind === 'complex' || operand.set === first.set)) return base;
    throw fault(
      context,
      at,
      'TypeMismatch',
      `${what} cannot combine ${describe(first)} with ${describe(operand)}`,
    );
  }, first.expression.type as StructuredType);
}

/** Related entities have no order, while a collection of values keeps the one it has. */
export function requireOrder(cursor: Many, context: Context, at: Located, what: string): void {
  if (cursor.kind === 'collection' && cursor.item.expression.type.kind === 'entity') {
    throw fault(
      context,
      at,
      'TypeMismatch',
      `${what} needs an ordered collection, and entities have no order,`,
    );
  }
}

export function bindSequenceCall(
  operation: SequenceOperation,
  a: Many,
  b: Many,
  context: Context,
  at: Located,
  what: string,
): Expression {
  const { returns: type, needsOrder, evaluate } = SEQUENCE_OPERATIONS[operation];
  if (needsOrder) for (const side of [a, b]) requireOrder(side, context, at, what);
  const [left, given] = asCollections([a, b], context, at, what);
  const [whole, part] = [constantsIn(left, context), constantsIn(given, context)];
  if (whole && part && whole.length * part.length <= MAX_FOLDED_PAIRS) {
    const items = commonType([left.item.expression]);
    const same = (x: Value, y: Value): boolean =>
      x === y || (x !== null && y !== null && !Number.isNaN(x) && items.compare(x, y) === 0);
    return literal(type, evaluate(whole, part, same));
  }
  // A lambda variable or an alias can put one collection on both sides, and each side needs its own variable.
  const { expression: item, set } = given.item;
  const right =
    given.range.variable === left.range.variable
      ? sequenceOf({ parts: [{ range: given.range, item }] }, item.type, set)
      : given;
  const same = bindEquality('eq', single(left.item), single(right.item), context, at);
  return {
    kind: 'sequenceCall',
    operation,
    left: left.range,
    right: right.range,
    same,
    type,
    nullable: false,
  };
}

function constantsIn({ range: { origin, filter } }: CollectionCursor, context: Context): Value[] | undefined {
  if (origin.kind !== 'sequence' || origin.start || filter) return undefined;
  const items = origin.parts.map(({ item, range }) => (range ? undefined : folded(item, context)));
  return items.every((item) => item?.kind === 'literal') ? items.map(({ value }) => value) : undefined;
}
