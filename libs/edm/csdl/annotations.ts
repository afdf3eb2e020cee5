import type { Property } from '../model/model.js';

/** The value of an annotation, in no particular format. */
export type AnnotationValue =
  | boolean
  | number
  | string
  | { readonly kind: 'PropertyPath' | 'NavigationPropertyPath' | 'EnumMember'; readonly text: string }
  | { readonly kind: 'Collection'; readonly items: readonly AnnotationValue[] }
  | { readonly kind: 'Record'; readonly members: Annotations };

/** Values by qualified term, or by member in a record. One that is `undefined` is left out. */
export type Annotations = Readonly<Record<string, AnnotationValue | undefined>>;

export const CORE = 'Org.OData.Core.V1';
export const CAPABILITIES = 'Org.OData.Capabilities.V1';

export const CONTAINER_ANNOTATIONS: Annotations = { [`${CORE}.ODataVersions`]: '4.0 4.01' };

export function propertyAnnotations(property: Property): Annotations {
  return { [`${CORE}.Computed`]: (property.kind === 'structural' && property.computed) || undefined };
}

/** `undefined` if there is nothing to say. */
export function record(members: Annotations): AnnotationValue | undefined {
  return Object.values(members).some((value) => value !== undefined)
    ? { kind: 'Record', members }
    : undefined;
}

/** `undefined` if there is nothing to say. */
export function collection(items: readonly AnnotationValue[]): AnnotationValue | undefined {
  return items.length > 0 ? { kind: 'Collection', items } : undefined;
}
