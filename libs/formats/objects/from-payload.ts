import {
  type Class,
  isScalarType,
  type NavigationProperty,
  type Property,
  type Scalar,
  type StructuralProperty,
  type StructuredType,
  type TypeUse,
} from '../../edm/index.js';
import type { EntityId } from '../../query/index.js';
import {
  isStructuredPayload,
  type PayloadValue,
  type RelationPayload,
  type StructuredPayload,
} from '../payloads/payload.js';
import { appValue } from './app-values.js';

export type Fields = Record<string, unknown>;

/** An object of the class, as its constructor leaves it. */
export function construct(type: Class): Fields {
  try {
    return new (type as unknown as new () => Fields)();
  } catch {
    // Its constructor needs arguments.
    return Object.create(type.prototype as object) as Fields;
  }
}

/** Without the constructor's values, which would overwrite what was not sent wherever the object is merged. */
export function instanceWith(type: Class, fields: Fields): Fields {
  const object = construct(type);
  for (const [field, value] of Object.entries(object)) {
    if (typeof value !== 'function') Reflect.deleteProperty(object, field);
  }
  return assignFields(object, fields);
}

/** Setters run. A field that has only a getter is passed over. */
function assignFields(object: Fields, fields: Fields): Fields {
  for (const [field, value] of Object.entries(fields)) Reflect.set(object, field, value);
  return object;
}

/** An object with what its constructor and the model's defaults give it. */
export function newInstance(type: StructuredType): Fields {
  const object = construct(type.class);
  for (const field of Object.keys(object))
    if (object[field] === undefined) Reflect.deleteProperty(object, field);
  for (const property of type.properties.values()) {
    if (property.kind === 'navigation' || property.defaultValue === undefined) continue;
    if (object[property.field] === undefined)
      Reflect.set(object, property.field, toAppValue(property.defaultValue, property));
  }
  return object;
}

/** The app's own object for an entity or a complex value. */
export function toInstance(payload: StructuredPayload): Fields {
  const { type, isNew } = payload;
  return isNew
    ? assignFields(newInstance(type), fieldsOf(payload))
    : instanceWith(type.class, fieldsOf(payload));
}

/** What a payload holds, by class field. A relation that is only changed, and not given whole, has no field. */
export function fieldsOf({ type, id, values, dynamic, relations, isNew }: StructuredPayload): Fields {
  const fields: Fields = id ? keyFieldsOf(id) : {};
  for (const [property, relation] of relations) {
    for (const [foreignKey, value] of foreignKeysIn(property, relation))
      fields[foreignKey.field] = toAppValue(value, foreignKey);
    if (relation.replaces || isNew) fields[property.field] = relatedObjects(property, relation);
  }
  for (const [property, value] of values) fields[property.field] = toAppValue(value, property);
  if (type.dynamic && dynamic.size > 0) fields[type.dynamic.field] = Object.fromEntries(dynamic);
  // The id outranks a key among the values. An alternate key, though, can change.
  const key = id?.key.filter(({ property }) => id.set.type.key.includes(property)) ?? [];
  return Object.assign(fields, keyFieldsOf({ key }));
}

/** `use` is a property, or an operation's parameter. */
export function toAppValue(value: PayloadValue, use: TypeUse): unknown {
  if (value === null) return null;
  if (Array.isArray(value)) return value.map((item: PayloadValue) => toAppValue(item, use));
  if (isStructuredPayload(value)) return toInstance(value);
  const property = 'field' in use ? (use as Property) : undefined;
  if (!isScalarType(use.type)) throw new TypeError(`A scalar stands for a ${use.type.qualifiedName}.`);
  return property ? appValue(value as Scalar, use.type, property) : use.type.toJs(value as Scalar);
}

export function keyFieldsOf({ key }: Pick<EntityId, 'key'>): Fields {
  return Object.fromEntries(key.map(({ property, value }) => [property.field, toAppValue(value, property)]));
}

/** A reference becomes an object that has only its key, which is how ORMs take one. */
function relatedObjects({ type, isCollection }: NavigationProperty, { items }: RelationPayload): unknown {
  const objects = items.flatMap((item) => {
    if (item.kind === 'removed') return [];
    return item.kind === 'entity' ? toInstance(item.payload) : instanceWith(type.class, keyFieldsOf(item.id));
  });
  return isCollection ? objects : (objects[0] ?? null);
}

/** The foreign keys that follow from what a single-valued navigation property is set to, as far as that tells them. */
export function foreignKeysIn(
  { constraints }: NavigationProperty,
  { items: [item] }: RelationPayload,
): [StructuralProperty, PayloadValue][] {
  const payload = item?.kind === 'entity' ? item.payload : undefined;
  const id = item?.kind === 'entity' ? item.payload.id : item?.id;
  return constraints.flatMap(({ property, referenced }): [StructuralProperty, PayloadValue][] => {
    if (!item) return property.nullable ? [[property, null]] : [];
    const value =
      id?.key.find((part) => part.property === referenced)?.value ?? payload?.values.get(referenced);
    return value === undefined ? [] : [[property, value]];
  });
}
