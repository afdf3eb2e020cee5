import { storedPath, type Class, type Property, type StructuredType } from '../edm/index.js';

/** The class that the ORM knows for a type. */
export function storedClassOf(type: StructuredType): Class {
  return type.storedClass ?? type.class;
}

/** The fields that lead from a stored entity to the last of the properties. Those before it are complex. */
export function storedPathOf(properties: readonly Property[]): readonly string[] {
  const [first] = properties;
  return first && properties.length === 1 ? storedPath(first) : properties.flatMap(storedPath);
}
