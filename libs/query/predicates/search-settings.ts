import {
  type Class,
  Edm,
  type EdmType,
  isScalarType,
  type Property,
  propertyByField,
} from '../../edm/index.js';
import type { FilterPredicate } from './filter.js';

/**
 * Says which objects of a class match one word or phrase of `$search`. The library combines the terms. Returning
 * `undefined` leaves the term to `searchProperties`, or to the default.
 */
export type SearchHook = (term: string, type: Class) => FilterPredicate | undefined;

export interface SearchSettings {
  readonly search?: SearchHook;
  readonly searchProperties?: readonly string[];
}

/** The properties along an entry of `searchProperties`, if it leads to strings in this version. */
export function searchPathIn(type: EdmType, path: string): Property[] | undefined {
  const properties: Property[] = [];
  let reached = type;
  for (const field of path.split('/')) {
    const property = isScalarType(reached) ? undefined : propertyByField(reached, field);
    if (!property) return undefined;
    properties.push(property);
    reached = property.type;
  }
  return reached === Edm.String ? properties : undefined;
}
