import type {
  EntitySet,
  Property,
  ScalarProperty,
  ScalarType,
  Stream,
  StructuredType,
} from '../../edm/index.js';
import type { Container } from '../path/entity-id.js';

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
  /** For the bytes of a stream: where its media type is kept. */
  readonly contentType?: Source;
  /** For a dictionary: the way to the one dynamic value that is shown. */
  readonly dynamicPath?: readonly string[];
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
  /** Whatever the entity's ETag may be made from, whether that is shown or not. */
  readonly etag?: ObjectProjection<Source, Nested> & {
    /** Which of the members count, by the entity's actual type. */
    readonly counted: ReadonlyMap<StructuredType, readonly Property[]>;
  };
  readonly streams?: readonly ProjectedStream<Source>[];
  /** The dictionaries whose members stand beside the declared ones. */
  readonly dynamic?: readonly ProjectedDictionary<Source>[];
}

/** A stream property, or without a name the stream of a media entity. */
export interface ProjectedStream<Source> {
  readonly name?: string;
  readonly stream: Stream;
  readonly contentType?: Source;
  /** Whether `$select` or `$expand` names it. */
  readonly isNamed: boolean;
  /** There if `$expand` asks for them. */
  readonly bytes?: Source;
}

export interface ProjectedDictionary<Source> {
  readonly holder: ScalarProperty;
  readonly source: Source;
  /** All, if undefined. */
  readonly names?: readonly string[];
}

export interface Identity<Source> {
  readonly set: EntitySet;
  /** Null in a row that is not an entity, among others that are. */
  readonly key: readonly { readonly property: ScalarProperty; readonly source: Source }[];
  readonly container?: Container<Identity<Source>>;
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
