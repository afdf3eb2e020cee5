import type { Declarations, SetDeclaration } from '../builder/declarations.js';
import {
  type DescribedOperation,
  type DescribedValue,
  describeOperation,
  valuesOf,
} from '../description/describe-operation.js';
import { type DescribedTerm, describeTerm } from '../description/describe-term.js';
import { checkDefined } from '../description/typing.js';
import type { Class } from '../model/model.js';
import type { ClassCatalog } from './class-catalog.js';
import { statedType, type TypedField, withType } from './field-type.js';
import { asForeignKey, type ForeignKeyPart, foreignKeysOf } from './foreign-keys.js';
import { Holders } from './holders.js';
import { checkShape } from './shape-checks.js';
import type { KnownClass, KnownField } from './known-class.js';

/** A class that is in the model, with the fields that are. */
export interface Shape {
  readonly known: KnownClass;
  readonly fields: readonly TypedField[];
  readonly foreignKeys: readonly ForeignKeyPart[];
}

export interface Discovery {
  readonly shapes: ReadonlyMap<Class, Shape>;
  readonly sets: readonly SetDeclaration[];
  readonly operations: readonly DescribedOperation[];
  readonly terms: readonly DescribedTerm[];
  /** In an ad hoc model, the classes that need an entity set whether or not one is declared. */
  readonly reachedEntities: ReadonlySet<Class>;
}

/** Follows properties from what the builder names, and from `adHocClasses` if the model is an ad hoc one. */
export function discover(
  model: Declarations,
  catalog: ClassCatalog,
  adHocClasses: readonly Class[] | undefined,
): Discovery {
  const holders = new Holders(model, catalog);
  const operations = model.operations
    .map((operation) => describeOperation(operation, model.typeDefinitions))
    .filter((operation) => isCallable(operation, catalog, holders));
  const terms = [...model.terms]
    .map(([name, options]) => describeTerm(name, options, model.typeDefinitions))
    .filter((term) => exist([term], catalog));
  const pending = new Set([
    ...model.types.keys(),
    ...(adHocClasses ?? []),
    ...operations.flatMap(({ binding }) => binding?.class ?? []),
    ...classesOf([...operations.flatMap(valuesOf), ...terms]),
  ]);
  const reachedEntities = new Set(adHocClasses);
  const shapes = new Map<Class, Shape>();

  /** Whether a field whose values are of the class `target` is in the model. */
  function leadsSomewhere(owner: KnownClass, field: KnownField, target: Class): boolean {
    if (!catalog.exists(target)) return false;
    const isServed = holders.serve(owner, field, target);
    if (field.isRelation && !field.declared?.isNavigation && !isServed) return false;
    const known = catalog.get(target);
    if (known.kind === 'complex') {
      checkComplexValue(field, known);
      return true;
    }
    if (adHocClasses || isServed) return true;
    if (field.isNavigation ?? !field.declared) return false;
    throw new Error(
      `${field.place} is declared as a property, but ${target.name} has a key. Use @Navigation(() => ${target.name}) for an entity, or builder.complexType(${target.name}) for a value.`,
    );
  }

  function isPresent(owner: KnownClass, field: KnownField): boolean {
    if (field.role) return false;
    // A relation to an entity with no class, which no set can hold.
    if (field.isRelation && !field.type && !field.untyped && !owner.storedClass) return false;
    const type = statedType(field, false);
    return !field.absence && (type?.kind !== 'class' || leadsSomewhere(owner, field, type.class));
  }

  function shapeOf(known: KnownClass): Shape {
    const foreignKeys = foreignKeysOf(known, catalog);
    const fields = [...known.fields.values()]
      .filter((field) => isPresent(known, field))
      .map((field) => {
        checkDefined(field.place, field.typeDefinition, model.typeDefinitions);
        const part = foreignKeys.find((candidate) => candidate.field === field.field);
        return withType(part ? asForeignKey(field, part) : field, known.key.includes(field.field));
      });
    return { known, fields, foreignKeys };
  }

  for (const target of pending) {
    if (!catalog.exists(target)) continue;
    const shape = shapeOf(catalog.get(target));
    checkShape(shape.known, shape.fields, model);
    shapes.set(target, shape);
    for (const derived of shape.known.derivedClasses ?? []) pending.add(derived);
    for (const { type } of shape.fields) {
      if (type.kind !== 'class') continue;
      pending.add(type.class);
      if (adHocClasses) reachedEntities.add(type.class);
    }
  }
  for (const target of reachedEntities) {
    if (shapes.get(target)?.known.kind !== 'entity') reachedEntities.delete(target);
  }
  return { shapes, sets: holders.roots, reachedEntities, operations, terms };
}

/** An operation is in the versions that have its classes, and something for it to be bound to. */
function isCallable(operation: DescribedOperation, catalog: ClassCatalog, holders: Holders): boolean {
  const bound = operation.binding?.class;
  if ((bound && !catalog.exists(bound)) || !exist(valuesOf(operation), catalog)) return false;
  // A binding to a complex type is reported when the operation is made.
  return !bound || holders.holds(bound) || catalog.get(bound).kind === 'complex';
}

/** Whether this version has the types of the values. */
function exist(values: readonly DescribedValue[], catalog: ClassCatalog): boolean {
  if (!classesOf(values).every((target) => catalog.exists(target))) return false;
  for (const value of values) {
    const known = value.type.kind === 'class' ? catalog.get(value.type.class) : undefined;
    if (known?.kind === 'complex') checkComplexValue(value, known);
  }
  return true;
}

function classesOf(values: readonly DescribedValue[]): Class[] {
  return values.flatMap(({ type }) => (type.kind === 'class' ? type.class : []));
}

function checkComplexValue(
  field: Pick<KnownField, 'place' | 'isNavigation'>,
  { class: { name }, fields }: KnownClass,
): void {
  if (field.isNavigation) {
    throw new Error(
      `${field.place} is a navigation property, but ${name} is no entity type. Add @Key() to a field of ${name}, or declare the field with @Property({ type: () => ${name} }).`,
    );
  }
  if (fields.size === 0) {
    throw new Error(
      `${field.place} is of the class ${name}, which has no properties. Add @Property() to the fields of ${name}, or give a primitive type, as in @Property({ type: 'Edm.Decimal' }).`,
    );
  }
}
