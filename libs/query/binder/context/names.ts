import {
  didYouMean,
  Edm,
  type EdmType,
  type EntitySet,
  isOfType,
  isScalarType,
  type Model,
  type NavigationProperty,
  primitiveTypeNamed,
  type Property,
  quote,
  type StructuredType,
} from '../../../edm/index.js';
import type { Located, NameStep } from '../../../uri/index.js';
import type { Expression } from '../../tree/expression.js';
import { leadsToContainer } from '../paths/identities.js';
import { type Context, fault, note, placeOf } from './context.js';
import type { DynamicMember, Operand, RowForm } from './scope.js';
import type { Purpose } from './use.js';
import { propertiesOf, unguarded } from './visibility.js';

/** An exact match, else the only one that differs in case alone. */
export function lookUp<T>(names: ReadonlyMap<string, T>, name: string): [string, T] | undefined {
  const exact = names.get(name);
  if (exact !== undefined) return [name, exact];
  const lower = name.toLowerCase();
  const matches = [...names].filter(([known]) => known.toLowerCase() === lower);
  return matches.length === 1 ? matches[0] : undefined;
}

/** A member hides a property of its name, but not one that it matches only when case is ignored. */
export function findMember(
  { instance, members }: RowForm,
  name: string,
  context: Context,
): [string, DynamicMember] | undefined {
  return propertiesOf(instance, context).has(name) && !members.has(name) ? undefined : lookUp(members, name);
}

/** The app's own predicates speak in class fields, which no version renames. */
export function findProperty(
  owner: Operand | undefined,
  name: string,
  context: Context,
): Property | undefined {
  const properties = propertiesOf(owner, context);
  if (!context.standsFor) return lookUp(properties, name)?.[1];
  const type = owner?.expression.type;
  const published = [...properties.values()].find(({ field }) => field === name);
  return published ?? (context.isRule && type && !isScalarType(type) ? type.unpublished(name) : undefined);
}

export function unknownProperty(context: Context, step: NameStep, { instance, members }: RowForm): Error {
  const type = instance?.expression.type;
  const owner = !type ? 'the result of $apply' : type.kind === 'primitive' ? type.qualifiedName : type.name;
  const declared = [...propertiesOf(instance, context).values()].map((p) =>
    context.standsFor ? p.field : p.name,
  );
  const advice = didYouMean(step.name, [...members.keys(), ...declared]);
  const way = wayTo(instance?.expression);
  const whole = way && `, in ${quote(way + step.name)},`;
  return fault(
    context,
    step,
    'UnknownProperty',
    `Unknown property ${quote(step.name)} on ${owner}${whole}`,
    advice,
  );
}

/** The single-valued properties that lead to a value, each with a slash after it. */
function wayTo(expression: Expression | undefined): string {
  if (expression?.kind === 'downcast') return wayTo(expression.operand);
  return expression && 'owner' in expression ? `${wayTo(expression.owner)}${expression.property.name}/` : '';
}

/** Showing a value through a navigation property reveals as much as expanding it. */
export function purposeFor(purpose: Purpose, property: Property): Purpose {
  return purpose === 'select' && property.kind === 'navigation' ? 'expand' : purpose;
}

export function noteProperty(
  context: Context,
  at: Located,
  owner: Operand,
  property: Property,
  purpose: Purpose,
): void {
  const type = owner.expression.type as StructuredType;
  note(context, at, { kind: 'property', purpose, property, owner: type, via: owner.via, set: owner.set });
}

/** Notes that the collection of such items is counted. */
export function noteCount(context: Context, at: Located, { expression, via }: Operand): void {
  note(context, at, { kind: 'count', type: expression.type, via });
}

/** The set that a navigation property leads to. This is the one place where a query enters another set. */
export function enter(
  context: Context,
  at: Located,
  owner: Operand,
  property: NavigationProperty,
): EntitySet {
  const { findings } = context;
  const target = targetOf(findings.settings.model, owner.set, property);
  const set = context.isRule ? unguarded(target) : target;
  findings.reach(set, context.standsFor ?? placeOf(context, at));
  if (set.container && !property.containsTarget && !leadsToContainer(owner, property))
    findings.sideEntries.add(set);
  return set;
}

export function targetOf(model: Model, from: EntitySet | undefined, property: NavigationProperty): EntitySet {
  // A plain controller's rows are in no set.
  const set =
    from?.bindings.get(property) ??
    [...model.entitySets.values()].find(({ type }) => isOfType(property.type, type));
  if (!set)
    throw new Error(`The model binds ${property.declaringType.name}.${property.field} to no entity set.`);
  return set;
}

/** A primitive, enum or structured type. The service's namespace may be left out. */
function findType(model: Model, name: string): EdmType | undefined {
  return primitiveTypeNamed(name) ?? model.types.get(name) ?? model.types.get(`${model.namespace}.${name}`);
}

const OLD_TYPES = new Map([
  ['Edm.DateTime', Edm.DateTimeOffset],
  ['Edm.Time', Edm.TimeOfDay],
]);

export function requireType(context: Context, at: Located, name: string): EdmType {
  const { model } = context.findings.settings;
  const type = findType(model, name) ?? (model.protocol === 'v4' ? undefined : OLD_TYPES.get(name));
  if (type) return type;
  if (/^Edm\.(Geo|Stream$|Untyped$)|^Collection\(/.test(name)) {
    throw fault(context, at, 'NotImplemented', `The type ${quote(name)} is not supported,`);
  }
  throw fault(
    context,
    at,
    'UnknownType',
    `Unknown type ${quote(name)}`,
    didYouMean(name, model.types.keys()),
  );
}

/** Whether both are structured, and one is the other or derives from it. */
export function areRelated(a: EdmType, b: EdmType): boolean {
  return !isScalarType(a) && !isScalarType(b) && (isOfType(a, b) || isOfType(b, a));
}

/** The type that a step casts to, if the step names a type at all. */
export function castTarget(context: Context, step: NameStep, from: EdmType): StructuredType | undefined {
  const { model } = context.findings.settings;
  const type = step.name.includes('.') ? requireType(context, step, step.name) : findType(model, step.name);
  if (!type) return undefined;
  if (isScalarType(type) || !areRelated(type, from)) {
    if (!step.name.includes('.')) return undefined;
    throw fault(
      context,
      step,
      'TypeMismatch',
      `${type.qualifiedName} does not derive from ${from.qualifiedName}`,
    );
  }
  return type;
}
