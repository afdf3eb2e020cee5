import type { NavigationProperty, Property, StructuredType } from './model.js';

/** A property that can be reached from a type without following a navigation property. */
export interface PropertyPath<P extends Property = Property> {
  /** As CSDL writes it: `Address/Country`, or `Shop.Special/Supplier` through a derived type. */
  readonly path: string;
  readonly property: P;
  readonly owner: StructuredType;
  /** The complex property that leads to `owner`. */
  readonly via: Property | undefined;
}

/** Goes through derived and complex types, but not into a complex type from within itself. */
export function propertyPaths(type: StructuredType, trail: readonly Property[] = []): PropertyPath[] {
  return [type, ...type.derivedTypes].flatMap((owner) =>
    [...owner.properties.values()].flatMap((property) => {
      if (owner !== type && property.declaringType !== owner) return [];
      const path = owner === type ? property.name : `${owner.qualifiedName}/${property.name}`;
      const { type: inner } = property;
      const isEntered = inner.kind === 'complex' && !trail.some((step) => step.type === inner);
      const nested = isEntered ? propertyPaths(inner, [...trail, property]) : [];
      return [
        { path, property, owner, via: trail.at(-1) },
        ...nested.map((entry) => ({ ...entry, path: `${path}/${entry.path}` })),
      ];
    }),
  );
}

export function navigationPaths(type: StructuredType): PropertyPath<NavigationProperty>[] {
  return propertyPaths(type).filter(
    (entry): entry is PropertyPath<NavigationProperty> => entry.property.kind === 'navigation',
  );
}
