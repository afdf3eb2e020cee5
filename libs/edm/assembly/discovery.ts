import type { Declarations, SetDeclaration } from '../builder/declarations.js';
import type { Class } from '../model/model.js';
import type { ClassCatalog } from './class-catalog.js';
import { statedType, type TypedField, withType } from './field-type.js';
import { asForeignKey, type ForeignKeyPart, foreignKeysOf } from './foreign-keys.js';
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
  /** In an ad hoc model, the classes that need an entity set whether or not one is declared. */
  readonly reachedEntities: ReadonlySet<Class>;
}

/** Follows properties from what the builder names, and from `adHocClasses` if the model is an ad hoc one. */
export function discover(
  model: Declarations,
  catalog: ClassCatalog,
  adHocClasses: readonly Class[] | undefined,
): Discovery {
  const sets = [...model.sets.values()].filter((set) => catalog.exists(set.class));
  const pending = new Set([...model.types.keys(), ...(adHocClasses ?? [])]);
  const reachedEntities = new Set(adHocClasses);
  const shapes = new Map<Class, Shape>();

  function hasSet(target: Class): boolean {
    const classes = [target, ...catalog.possibleBases(target)];
    return sets.some((set) => classes.includes(set.class));
  }

  /** Whether a field whose values are of the class `target` is in the model. */
  function leadsSomewhere(field: KnownField, target: Class): boolean {
    if (!catalog.exists(target)) return false;
    if (field.isRelation && !field.declared?.isNavigation && !hasSet(target)) return false;
    const known = catalog.get(target);
    if (known.kind === 'complex') {
      checkComplexValue(field, known);
      return true;
    }
    if (adHocClasses || hasSet(target)) return true;
    if (!field.declared || field.isNavigation) return false;
    throw new Error(
      `${field.place} is declared as a property, but ${target.name} has a key. Use @Navigation(() => ${target.name}) for an entity, or builder.complexType(${target.name}) for a value.`,
    );
  }

  function isPresent(field: KnownField): boolean {
    // A relation to an entity with no class, which no set can hold.
    if (field.isRelation && !field.type && !field.untyped) return false;
    const type = statedType(field, false);
    return !field.absence && (type?.kind !== 'class' || leadsSomewhere(field, type.class));
  }

  function shapeOf(known: KnownClass): Shape {
    const foreignKeys = foreignKeysOf(known, catalog);
    const fields = [...known.fields.values()].filter(isPresent).map((field) => {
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
  return { shapes, sets, reachedEntities };
}

function checkComplexValue(field: KnownField, { class: { name }, fields }: KnownClass): void {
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
