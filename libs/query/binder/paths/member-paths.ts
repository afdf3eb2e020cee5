import { didYouMean, isScalarType, type Property, quote, type StructuredType } from '../../../edm/index.js';
import type { Located, NameStep, PathSyntax, StepSyntax } from '../../../uri/index.js';
import type { Expression, Range } from '../../tree/expression.js';
import { choose, downcast, propertyOf, TRUE, variable } from '../../tree/nodes.js';
import { unify } from '../expressions/coercion.js';
import { advanceInCollection } from './collection-paths.js';
import { type Context, fault, notBuilt, note, placeOf } from '../context/context.js';
import {
  castTarget,
  enter,
  lookUp,
  noteProperty,
  propertiesOf,
  purposeFor,
  unknownProperty,
} from '../context/names.js';
import { type DynamicValue, formOf, type Operand, type RowForm, type Scope } from '../context/scope.js';

/** How far a path has come: to one value or row, or to a collection. */
export type Cursor = { readonly kind: 'single'; readonly form: RowForm } | CollectionCursor;

export interface CollectionCursor {
  readonly kind: 'collection';
  readonly range: Range;
  /** Each item, after any cast. */
  readonly item: Operand;
}

export function single(operand: Operand): Cursor {
  return { kind: 'single', form: formOf(operand) };
}

export function singleOf(cursor: Cursor, context: Context, at: Located): Operand {
  if (cursor.kind === 'single' && cursor.form.instance) return cursor.form.instance;
  if (cursor.kind === 'single')
    throw fault(context, at, 'TypeMismatch', 'A group is not a value', 'Name one of its properties.');
  const advice = 'Follow it with /any(…), /all(…) or /$count.';
  throw fault(context, at, 'TypeMismatch', 'A collection cannot stand for a single value', advice);
}

export function bindPath(syntax: PathSyntax, context: Context): Cursor {
  const [first, ...rest] = syntax.steps;
  const name = first?.kind === 'name' ? first.name : '';
  if (name === '$root') return walk(rootSet(rest[0] ?? syntax, context), rest.slice(1), context);
  const lambdaVariable = context.variables.get(name);
  if (lambdaVariable) return walk(single(lambdaVariable), rest, context);
  if (name === '$it') context.findings.itCount++;
  const scope = name === '$it' ? context.it : context.self;
  return walkScope(scope, name === '$it' || name === '$this' ? rest : syntax.steps, context, syntax);
}

/** In rows of several forms, a path has its value where the form has it, and is null elsewhere. */
function walkScope(scope: Scope, steps: readonly StepSyntax[], context: Context, at: Located): Cursor {
  const [only] = scope;
  if (only && scope.length === 1) return walk({ kind: 'single', form: only }, steps, context);
  const found = inEachForm(scope, (form) =>
    singleOf(walk({ kind: 'single', form }, steps, context), context, at),
  );
  const operands = found.map(([, operand]) => operand);
  const values = unify(operands, context, at, 'A path in the result of concat');
  return single({
    expression: choose(found.map(([{ when = TRUE }], i) => ({ when, then: values[i] as Expression }))),
  });
}

/** Binds in every form that knows the names; fails if none does. */
export function inEachForm<T>(scope: Scope, bind: (form: RowForm) => T): [RowForm, T][] {
  const unknown: unknown[] = [];
  const found = scope.flatMap((form): [RowForm, T][] => {
    try {
      return [[form, bind(form)]];
    } catch (error) {
      if ((error as { code?: string }).code !== 'UnknownProperty') throw error;
      unknown.push(error);
      return [];
    }
  });
  if (found.length === 0) throw unknown[0];
  return found;
}

export function walk(from: Cursor, steps: readonly StepSyntax[], context: Context): Cursor {
  return steps.reduce((cursor, step, i) => advance(cursor, step, steps[i + 1], context), from);
}

export function advance(
  cursor: Cursor,
  step: StepSyntax,
  next: StepSyntax | undefined,
  context: Context,
): Cursor {
  if (step.kind === 'aggregate') throw notBuilt(context, step, 'The function aggregate');
  if (step.kind === 'name' && /^(@|\$these$)/.test(step.name))
    throw notBuilt(context, step, quote(step.name));
  if (step.kind === 'name' && next?.kind === 'arguments' && !isProperty(cursor, step)) {
    if (!namesType(cursor, step, context)) {
      throw fault(context, step, 'UnknownFunction', `Unknown function ${quote(step.name)}`);
    }
  }
  if (cursor.kind === 'collection') return advanceInCollection(cursor, step, context);
  if (step.kind === 'name') return advanceByName(cursor.form, step, context);
  const what =
    step.kind === 'lambda' ? `'${step.operator}'` : step.kind === 'arguments' ? 'A key' : `$${step.kind}`;
  throw fault(
    context,
    step,
    'TypeMismatch',
    `${what} can only follow a collection, and this is a single value,`,
  );
}

function isProperty(cursor: Cursor, { name }: NameStep): boolean {
  return cursor.kind === 'single' && lookUp(propertiesOf(cursor.form.instance), name) !== undefined;
}

function namesType(cursor: Cursor, { name }: NameStep, context: Context): boolean {
  return cursor.kind === 'collection' && context.findings.settings.model.types.has(name);
}

function advanceByName(form: RowForm, step: NameStep, context: Context): Cursor {
  const { instance, members } = form;
  const properties = propertiesOf(instance);
  const member =
    members.get(step.name) ?? (properties.has(step.name) ? undefined : lookUp(members, step.name)?.[1]);
  if (member?.kind === 'nested') return { kind: 'single', form: member.form };
  if (member) return single(useDynamic(member, context, step));

  const property = lookUp(properties, step.name)?.[1];
  if (instance && property) {
    noteProperty(context, step, instance, property, purposeFor(context.purpose, property));
    return follow(instance, property, context, step);
  }
  const type = instance && castTarget(context, step, instance.expression.type);
  if (!type) throw unknownProperty(context, step, form);
  return { kind: 'single', form: { members, instance: cast(instance, type) } };
}

export function cast(operand: Operand, type: StructuredType): Operand {
  return { ...operand, expression: downcast(operand.expression, type) };
}

export function useDynamic(
  { expression, sources, nodes }: DynamicValue,
  context: Context,
  at: Located,
): Operand {
  context.findings.spend(nodes + sources.length, placeOf(context, at));
  for (const source of sources) {
    note(context, at, { ...source, kind: 'property', purpose: purposeFor(context.purpose, source.property) });
  }
  return { expression };
}

/** From a structured value to what one of its properties holds. */
export function follow(owner: Operand, property: Property, context: Context, at: Located): Cursor {
  if (property.isCollection) return itemsOf(owner, property, context, at);
  if (property.kind === 'structural') {
    const expression = propertyOf(owner.expression, property);
    return single(
      isScalarType(property.type) ? { expression } : { expression, set: owner.set, via: property },
    );
  }
  const set = enter(context, at, owner, property);
  // Nullable whatever the model says: the target's door may not let the entity through.
  const typed = { type: property.type, nullable: true };
  return single({
    expression: { kind: 'navigation', owner: owner.expression, property, set, ...typed },
    set,
    via: property,
  });
}

/** What a property holds, as a collection even if that is at most one item. */
export function itemsOf(owner: Operand, property: Property, context: Context, at: Located): CollectionCursor {
  const set = property.kind === 'navigation' ? enter(context, at, owner, property) : undefined;
  const item = variable(
    property.name,
    property.type,
    context.outerJoin === true || (property.kind === 'structural' && property.nullable),
  );
  return {
    kind: 'collection',
    range: { origin: { kind: 'property', owner: owner.expression, property, set }, variable: item },
    item: { expression: item, set: set ?? owner.set, via: property },
  };
}

function rootSet(step: StepSyntax | PathSyntax, context: Context): CollectionCursor {
  const { entitySets } = context.findings.settings.model;
  const name = step.kind === 'name' ? step.name : '';
  const set = lookUp(entitySets, name)?.[1];
  if (!set) {
    throw fault(
      context,
      step,
      'UnknownProperty',
      `Unknown entity set ${quote(name)}`,
      didYouMean(name, entitySets.keys()),
    );
  }
  context.findings.reach(set, placeOf(context, step));
  context.findings.wholeSets.add(set);
  const item = variable(set.name, set.type);
  return {
    kind: 'collection',
    range: { origin: { kind: 'set', set }, variable: item },
    item: { expression: item, set },
  };
}
