import {
  ODataError,
  type EdmType,
  type EntitySet,
  type ODataErrorCode,
  type Operation,
  type Parameter,
  type Property,
  type Scalar,
  type ScalarProperty,
  type Stream,
  type StreamProperty,
  type StructuredType,
  type Value,
} from '../../edm/index.js';
import type { ExpressionSyntax, Located } from '../../uri/index.js';
import type { KeyPart } from '../binder/paths/keys.js';

/** A resource path, resolved against one version's model. */
export interface ResourcePath {
  readonly segments: readonly Segment[];
  /** Why the rest could not be resolved. It is held back until the guards of what was have passed. */
  readonly error?: ODataError;
}

export type Segment = Located & { readonly target: Target } &
  /** Or a singleton. */
  (
    | { readonly kind: 'entitySet'; readonly set: EntitySet }
    /** The key or an alternate one. */
    | { readonly kind: 'key'; readonly parts: readonly KeyPart<KeyValue>[]; readonly isSegment?: boolean }
    | { readonly kind: 'property'; readonly property: Property }
    /** A stream property, or without one the `$value` of a media entity. */
    | { readonly kind: 'stream'; readonly stream: Stream; readonly property?: StreamProperty }
    /** A dynamic property of an open type, or a member of one. */
    | { readonly kind: 'dynamic'; readonly name: string; readonly holder: ScalarProperty }
    | { readonly kind: 'cast'; readonly type: StructuredType }
    | { readonly kind: 'filter'; readonly predicate: ExpressionSyntax }
    | Call
    | { readonly kind: '$count' | '$value' | '$ref' | '$query' }
  );

interface Call {
  readonly kind: 'operation';
  readonly operation: Operation;
  /** Those of a function that were given. */
  readonly arguments: ReadonlyMap<Parameter, Argument>;
  /** The query options that gave them, and so mean nothing else. */
  readonly queryNames: readonly string[];
  /** The path that the request gave before the call, where that is not the one of the operation's route. */
  readonly reachedBy?: readonly Segment[];
  readonly spelling?: { readonly isQualified: boolean; readonly hasBrackets: boolean };
}

export type OperationSegment = Segment & Call;

/** A list or an object stays text until the guards have passed. */
export type Argument =
  { readonly scalar: Value } | { readonly json: string } | { readonly placeholder: string };

/** A placeholder stands only in a route template. `whole` names the composite key that it is a part of. */
export type KeyValue =
  { readonly scalar: Scalar } | { readonly placeholder: string; readonly whole?: string };

export function valuesOf(key: Segment & { kind: 'key' }): KeyPart[] {
  const values: KeyPart[] = [];
  for (const { property, value } of key.parts)
    if ('scalar' in value) values.push({ property, value: value.scalar });
  return values;
}

export function isAlternateKey({ parts, target: { type } }: Segment & { kind: 'key' }): boolean {
  const key = type.kind === 'entity' ? type.key : [];
  return parts.length !== key.length || parts.some(({ property }, i) => property !== key[i]);
}

/** What a path addresses, up to and including one segment. */
export interface Target {
  readonly type: EdmType;
  readonly isCollection: boolean;
  /** The set that holds the entity, or the entity around the value. */
  readonly set: EntitySet | undefined;
  readonly via: Property | undefined;
}

export const PATH = 'the path';

export function pathFault(
  code: ODataErrorCode,
  { position }: Located,
  cause: string,
  advice?: string,
): ODataError {
  return ODataError.at(code, { source: PATH, position }, cause, advice);
}

/** The same text for all paths that differ only in their keys: what a route is looked up by. */
export function signatureOf(segment: Segment): string {
  switch (segment.kind) {
    case 'entitySet':
      return segment.set.name;
    case 'key':
      // A handler for the key must never be given an alternate key's values.
      return `(${isAlternateKey(segment) ? segment.parts.map(({ property }) => property.name).join() : ''})`;
    case 'stream':
      return `/${segment.property?.name ?? '$value'}`;
    case 'dynamic':
      return `/${segment.name}`;
    case 'property':
      return `/${segment.property.name}`;
    case 'cast':
      return `/${segment.type.qualifiedName}`;
    case 'operation': {
      const { kind, binding, qualifiedName, importName, parameters } = segment.operation;
      const names = kind === 'function' ? `(${parameters.map(({ name }) => name).join()})` : '';
      return (binding ? `/${qualifiedName}` : (importName ?? '')) + names;
    }
    case 'filter':
      return '/$filter()';
    default:
      return `/${segment.kind}`;
  }
}
