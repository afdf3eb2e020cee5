import type { ComplexTypeOptions, EntityTypeOptions } from '../description/type-options.js';
import type { Class } from '../model/model.js';
import type { HavingFields } from '../description/field-names.js';
import { record } from './recorded.js';

type TypeDecorator = (target: Class) => void;

/** Says more about a class with a key. It needs no decorator to be an entity type. */
export function EntityType<F extends string = never>(
  options: EntityTypeOptions<F> = {},
): <T extends object>(target: Class<T> & HavingFields<T, F>) => void {
  return (target) => record('odata:type', target, { kind: 'entity', options });
}

/** Makes the class a complex type: a value with no identity, even if it has a key. */
export function ComplexType(options: ComplexTypeOptions = {}): TypeDecorator {
  return (target) => record('odata:type', target, { kind: 'complex', options });
}

/** Puts the class in front of an ORM's entity, whose table then serves its queries and writes. */
export function StoredAs(entity: Class): TypeDecorator {
  return (target) => record('odata:type', target, { storedClass: entity });
}
