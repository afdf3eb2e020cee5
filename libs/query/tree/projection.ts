import type { EntitySet, Property, ScalarProperty, ScalarType, StructuredType } from '../../edm/index.js';

/**
 * What an answer shows of one item. The binder's `Source` is an expression and its `Nested` a query; in a plan
 * they are the index of a column and the shape of a child.
 */
export type Projection<Source, Nested> =
  | ValueProjection<Source>
  | ObjectProjection<Source, Nested>
  | ({ readonly kind: 'reference' } & Identity<Source>);

export interface ValueProjection<Source> {
  readonly kind: 'value';
  readonly source: Source;
  readonly type: ScalarType;
}

export interface ObjectProjection<Source, Nested> {
  readonly kind: 'object';
  /** Absent for a row that `$apply` made. */
  readonly type?: StructuredType;
  readonly identity?: Identity<Source>;
  /** The actual type's name, where the type has derived ones. */
  readonly typeName?: Source;
  /** True where the object itself is null. */
  readonly isNull?: Source;
  readonly members: readonly ProjectedMember<Source, Nested>[];
  /** The navigation properties whose links belong to the selection, those of derived types included. */
  readonly links: readonly Property[];
}

export interface Identity<Source> {
  readonly set: EntitySet;
  /** Null in a row that is not an entity, among others that are. */
  readonly key: readonly { readonly property: ScalarProperty; readonly source: Source }[];
}

export interface ProjectedMember<Source, Nested> {
  readonly name: string;
  /** The way to it from its owner in a URL: its name, after a cast if it needs one. */
  readonly path: string;
  /** Absent where `$metadata` does not declare it. */
  readonly property?: Property;
  /** False in the rows that lack it, such as those of another derived type. */
  readonly when?: Source;
  readonly content: Projection<Source, Nested> | { readonly kind: 'nested'; readonly nested: Nested };
}

/** An entry of a context URL's select list (Protocol 10.9). */
export interface Selected {
  readonly path: string;
  /** Present for an expansion. */
  readonly nested?: readonly Selected[];
  /** Whether `$levels` repeats the expansion. */
  readonly recursive?: boolean;
}
