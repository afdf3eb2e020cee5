import { quote, type StructuredType } from '../../../edm/index.js';
import type { ArgumentsStep, CountStep, LambdaStep, NameStep, StepSyntax } from '../../../uri/index.js';
import type { Expression } from '../../tree/expression.js';
import { countOf, exists, isPresent, isTrue, logical, narrowed, not, propertyOf } from '../../tree/nodes.js';
import { bindComparison } from '../expressions/comparisons.js';
import { type Context, fault, note } from '../context/context.js';
import { bindBoolean, bindExpression } from '../expressions/expressions.js';
import { matchKey } from './keys.js';
import { cast, type CollectionCursor, type Cursor, single } from './member-paths.js';
import { castTarget, noteProperty } from '../context/names.js';
import { formOf } from '../context/scope.js';
import { bindSearch } from '../search/search.js';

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

export function where(cursor: CollectionCursor, predicate: Expression): CollectionCursor {
  return { ...cursor, range: narrowed(cursor.range, predicate) };
}

export function onlyOfType(cursor: CollectionCursor, type: StructuredType): CollectionCursor {
  const item = cast(cursor.item, type);
  return item.expression === cursor.item.expression
    ? cursor
    : { ...where(cursor, isPresent(item.expression)), item };
}

function castItems(cursor: CollectionCursor, step: NameStep, context: Context): CollectionCursor {
  const type = castTarget(context, step, cursor.item.expression.type);
  if (type) return onlyOfType(cursor, type);
  const advice = `Test its items with /any(x:x/${step.name.slice(0, 60)} …) or /all(…).`;
  throw fault(context, step, 'TypeMismatch', `${quote(step.name)} cannot follow a collection`, advice);
}

/** A predicate on a collection's items costs as much as a lambda, whichever way it is written. */
function deeper(context: Context, step: LambdaStep | { position: number }): Context {
  const lambdaDepth = context.lambdaDepth + 1;
  note(context, step, {
    kind: 'lambda',
    name: 'operator' in step ? step.operator : '$filter',
    depth: lambdaDepth,
  });
  return { ...context, lambdaDepth, purpose: 'filter' };
}

function inItems(cursor: CollectionCursor, context: Context, step: { position: number }): Context {
  return { ...deeper(context, step), self: [formOf(cursor.item)] };
}

function bindLambda({ range, item }: CollectionCursor, step: LambdaStep, outer: Context): Expression {
  const context = deeper(outer, step);
  if (!step.body) return exists(range);
  const variables = new Map(context.variables).set(step.body.variable, item);
  const predicate = bindBoolean(step.body.predicate, { ...context, variables }, `'${step.operator}'`);
  if (step.operator === 'any') return exists(narrowed(range, predicate));
  return not(exists(narrowed(range, not(isTrue(predicate)))));
}

function bindCount(cursor: CollectionCursor, step: CountStep, outer: Context): Expression {
  note(outer, step, { kind: 'count', type: cursor.item.expression.type, via: cursor.item.via });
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
  const tests = matchKey(type, step, context.source).map(({ property, value }) => {
    noteProperty(context, step, item, property, 'filter');
    const part = { expression: propertyOf(cursor.range.variable, property) };
    return bindComparison('eq', part, bindExpression(value, context), exact, value);
  });
  const range = narrowed(cursor.range, logical('and', tests));
  const member = { ...item, expression: { kind: 'member', range, type, nullable: true } as const };
  return single(cast(member, item.expression.type as StructuredType));
}
