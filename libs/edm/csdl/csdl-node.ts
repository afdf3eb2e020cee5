import type { Annotations } from '../model/annotations.js';
import type { ScalarType, TypeUse } from '../model/model.js';
import type { Scalar } from '../primitives/scalar-type.js';

/** An element of a schema, from which both forms of CSDL are written. Its names are those of CSDL XML. */
export interface CsdlNode {
  readonly kind: string;
  /** One that is `undefined` is left out. */
  readonly attributes: Readonly<Record<string, string | number | boolean | undefined>>;
  /** The attributes that the two forms spell in different ways. */
  readonly typing?: Typing;
  readonly defaultValue?: { readonly type: ScalarType; readonly value: Scalar };
  readonly children?: readonly CsdlNode[];
  readonly annotations?: Annotations;
}

export interface Typing extends Pick<TypeUse, 'isCollection'> {
  readonly name: string;
  /** `undefined` for a collection of entities, of which CSDL does not say it. */
  readonly nullable: boolean | undefined;
}

export interface CsdlDocument {
  readonly version: '4.0' | '4.01';
  /** The addresses of vocabularies, by namespace. */
  readonly references: ReadonlyMap<string, string>;
  readonly schema: CsdlNode;
}

/** A document may be referred to only once, however many of its schemas are used. */
export function includesByUri(references: CsdlDocument['references']): Map<string, string[]> {
  const includes = new Map<string, string[]>();
  for (const [namespace, uri] of references) includes.set(uri, [...(includes.get(uri) ?? []), namespace]);
  return includes;
}
