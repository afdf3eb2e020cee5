import { quote, type StructuredType } from '../../../edm/index.js';
import type {
  ArgumentsStep,
  CountStep,
  LambdaStep,
  Located,
  NameStep,
  StepSyntax,
} from '../../../uri/index.js';
import type { Expression } from '../../tree/expression.js';
import { countOf, exists, isTrue, logical, narrowed, not, propertyOf } from '../../tree/nodes.js';
import { type Context, fault, note, placeOf } from '../context/context.js';
import { cast, type CollectionCursor, type Cursor, onlyOfType, single, where } from '../context/cursor.js';
import { castTarget, noteCount, noteProperty } from '../context/names.js';
import { formOf } from '../context/scope.js';
import { isHidden, requireShownKey } from '../context/visibility.js';
import { bindComparison } from '../expressions/comparisons.js';
import { bindBoolean, bindExpression } from '../expressions/expressions.js';
import { bindSearch } from '../search/search.js';
import { matchKey } from './keys.js';

export function advanceInCollection(
  cursor: CollectionCursor,
  step: Exclude<StepSyntax, { kind: 'aggregate' }>,
  context: Context,
): Cursor {
  switch (step.kind) {
    case 'lambda':
      return single({ expression: bindLambda(cursor, step, context) });
    case 'count':
      return single({ expression: bindCount(cursor, step, context) });
    case 'filter':
      note(context, step, { kind: 'option', name: 'filter' });
      return where(cursor, bindBoolean(step.predicate, inItems(cursor, context, step), '$filter'));
    case 'arguments':
      return bindMember(cursor, step, context);
    case 'name':
      return castItems(cursor, step, context);
  }
}

function castItems(cursor: CollectionCursor, step: NameStep, context: Context): CollectionCursor {
  const type = castTarget(context, step, cursor.item.expression.type);
  if (type) return onlyOfType(cursor, type);
  const advice = `Test its items with /any(x:x/${step.name.slice(0, 60)} …) or /all(…).`;
  throw fault(context, step, 'TypeMismatch', `${quote(step.name)} cannot follow a collection`, advice);
}

/** A predicate on a collection's items costs as much as a lambda, whichever way it is written. */
export function inLambda(context: Context, step: LambdaStep | Located): Context {
  const lambdaDepth = context.lambdaDepth + 1;
  note(context, step, {
    kind: 'lambda',
    name: 'operator' in step ? step.operator : '$filter',
    depth: lambdaDepth,
  });
  return { ...context, lambdaDepth, purpose: 'filter' };
}

function inItems(cursor: CollectionCursor, context: Context, step: Located): Context {
  return { ...inLambda(context, step), self: [formOf(cursor.item)] };
}

function bindLambda({ range, item }: CollectionCursor, step: LambdaStep, outer: Context): Expression {
  const context = inLambda(outer, step);
  if (!step.body) return exists(range);
  const predicate = bindLambdaBody(step.body, step.operator, single(item), context);
  if (step.operator === 'any') return exists(narrowed(range, predicate));
  return not(exists(narrowed(range, not(isTrue(predicate)))));
}

export function bindLambdaBody(
  { variable, predicate }: NonNullable<LambdaStep['body']>,
  operator: LambdaStep['operator'],
  item: Cursor,
  context: Context,
): Expression {
  const variables = new Map(context.variables).set(variable, item);
  return bindBoolean(predicate, { ...context, variables }, `'${operator}'`);
}

function bindCount(cursor: CollectionCursor, step: CountStep, outer: Context): Expression {
  noteCount(outer, step, cursor.item);
  const { filter, search } = step.options ?? {};
  if (!filter && !search) return countOf(cursor.range);
  const context = inItems(cursor, outer, step);
  if (filter) note(context, filter, { kind: 'option', name: 'filter' });
  if (search) note(context, search, { kind: 'option', name: 'search' });
  const tests = [
    filter && bindBoolean(filter.value, context, '$filter'),
    search && bindSearch(search.value, context),
  ];
  return countOf(narrowed(cursor.range, logical('and', tests)));
}

function bindMember(cursor: CollectionCursor, step: ArgumentsStep, context: Context): Cursor {
  const { item } = cursor;
  const { type } = cursor.range.variable;
  if (type.kind !== 'entity')
    throw fault(
      context,
      step,
      'InvalidKey',
      `Only entities have a key, and these are ${type.qualifiedName},`,
    );
  const exact = { ...context, ignoreCase: false };
  const parts = matchKey(type, step, context.source);
  requireShownKey(parts, (property) => isHidden(context, property), placeOf(context, step));
  const tests = parts.map(({ property, value }) => {
    noteProperty(context, step, item, property, 'filter');
    const part = { expression: propertyOf(cursor.range.variable, property) };
    return bindComparison('eq', part, bindExpression(value, context), exact, value);
  });
  const range = narrowed(cursor.range, logical('and', tests));
  const member = { ...item, expression: { kind: 'member', range, type, nullable: true } as const };
  return single(cast(member, item.expression.type as StructuredType));
}
