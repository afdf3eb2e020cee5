import { didYouMean, isScalarType, type Property, quote } from '../../../edm/index.js';
import type { Located, PathSyntax, StepSyntax } from '../../../uri/index.js';
import { propertyOf, variable } from '../../tree/nodes.js';
import { below, type Context, fault, note, placeOf, spend } from '../context/context.js';
import { type CollectionCursor, type Cursor, single } from '../context/cursor.js';
import { enter, lookUp, purposeFor } from '../context/names.js';
import type { DynamicValue, Operand } from '../context/scope.js';
import { unguarded } from '../context/visibility.js';
import { containerWithin } from './identities.js';

/** From a structured value to what one of its properties holds. */
export function follow(owner: Operand, property: Property, context: Context, at: Located): Cursor {
  if (property.isCollection) return itemsOf(owner, property, context, at);
  const container = containerWithin(owner, property);
  if (property.kind === 'structural') {
    const expression = propertyOf(owner.expression, property);
    return single(
      isScalarType(property.type) ? { expression } : { expression, set: owner.set, via: property, container },
    );
  }
  const set = enter(context, at, owner, property);
  // Nullable whatever the model says: the target's door may not let the entity through.
  const typed = { type: property.type, nullable: true };
  return single({
    expression: { kind: 'navigation', owner: owner.expression, property, set, ...typed },
    set,
    via: property,
    container,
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
    item: {
      expression: item,
      set: set ?? owner.set,
      via: property,
      container: containerWithin(owner, property),
    },
  };
}

export function rootSet(step: StepSyntax | PathSyntax, context: Context): Cursor {
  const { model } = context.findings.settings;
  const entitySets = new Map([...model.entitySets, ...model.singletons]);
  const name = step.kind === 'name' ? step.name : '';
  const named = lookUp(entitySets, name)?.[1];
  if (!named) {
    throw fault(
      context,
      step,
      'UnknownProperty',
      `Unknown entity set ${quote(name)}`,
      didYouMean(name, entitySets.keys()),
    );
  }
  const set = context.isRule ? unguarded(named) : named;
  context.findings.reach(set, context.standsFor ?? placeOf(context, step));
  context.findings.wholeSets.add(set);
  const item = variable(set.name, set.type);
  const range = { origin: { kind: 'set', set }, variable: item } as const;
  if (set.kind === 'set') return { kind: 'collection', range, item: { expression: item, set } };
  return single({ expression: { kind: 'member', range, type: set.type, nullable: true }, set });
}

/** Naming a computed value counts as writing out its expression. */
export function useDynamic(
  { expression, sources, nodes, depth }: DynamicValue,
  context: Context,
  at: Located,
): Operand {
  spend(context, at, nodes + sources.length);
  below(context, at, depth);
  for (const source of sources) {
    note(context, at, { ...source, kind: 'property', purpose: purposeFor(context.purpose, source.property) });
  }
  return { expression };
}
