import type { TypeUse } from './model.js';

/** The value of an annotation, in no particular format. */
export type AnnotationValue =
  | boolean
  | number
  | string
  | null
  /** A constant or a path, by the name of its CSDL element and in its XML form. */
  | { readonly kind: TextExpression; readonly text: string }
  | { readonly kind: 'Collection'; readonly items: readonly AnnotationValue[] }
  | { readonly kind: 'Operator'; readonly name: Operator; readonly operands: readonly AnnotationValue[] }
  /** A member that starts with `@` annotates the record. */
  | { readonly kind: 'Record'; readonly type?: string; readonly members: Annotations };

export type Operator = 'If' | 'And' | 'Or' | 'Not' | 'Eq' | 'Ne' | 'Gt' | 'Ge' | 'Lt' | 'Le';

export type TextExpression =
  | 'Binary'
  | 'Date'
  | 'DateTimeOffset'
  | 'Decimal'
  | 'Duration'
  | 'EnumMember'
  | 'Float'
  | 'Guid'
  | 'Int'
  | 'TimeOfDay'
  | 'Path'
  | 'AnnotationPath'
  | 'PropertyPath'
  | 'NavigationPropertyPath';

/** Values by qualified term (`Term#qualifier` with a qualifier), or by member in a record. One that is `undefined` is left out. */
export type Annotations = Readonly<Record<string, AnnotationValue | undefined>>;

export interface Annotated {
  /** Those that the app gave. What follows from the model is added when `$metadata` is written. */
  readonly annotations?: Annotations;
}

export interface Term extends TypeUse, Annotated {
  readonly name: string;
  readonly qualifiedName: string;
  readonly appliesTo?: readonly string[];
}

export function descriptionOf({ annotations }: Annotated): string | undefined {
  const text = annotations?.['Org.OData.Core.V1.Description'];
  return typeof text === 'string' ? text : undefined;
}
