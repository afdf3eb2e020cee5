import type { ComplexTypeOptions, EntityTypeOptions } from '../description/type-options.js';
import type * as model from '../model/model.js';
import { record } from './recorded.js';

type TypeDecorator = (target: model.Class) => void;

// An export of a decorator alone would hide the model's type of the same name from the lib's index.
export type EntityType = model.EntityType;
export type ComplexType = model.ComplexType;

/** Says more about a class with a key. It needs no decorator to be an entity type. */
export function EntityType(options: EntityTypeOptions = {}): TypeDecorator {
  return (target) => record('odata:type', target, { kind: 'entity', options });
}

/** Makes the class a complex type: a value with no identity, even if it has a key. */
export function ComplexType(options: ComplexTypeOptions = {}): TypeDecorator {
  return (target) => record('odata:type', target, { kind: 'complex', options });
}

/** Puts the class in front of an ORM's entity, whose table then serves its queries and writes. */
export function StoredAs(entity: model.Class): TypeDecorator {
  return (target) => record('odata:type', target, { storedClass: entity });
}
