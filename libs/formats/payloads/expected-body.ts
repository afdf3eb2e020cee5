import type {
  EntitySet,
  EntityType,
  Model,
  Parameter,
  Property,
  ScalarType,
  Stream,
  StructuredType,
  TypeUse,
} from '../../edm/index.js';
import type { EntityId } from '../../query/index.js';
import type { BodyFaults } from './body-faults.js';

/** What a method and a path say that the body must be. */
export type ExpectedBody =
  | {
      readonly kind: 'structured';
      readonly type: StructuredType;
      readonly set: EntitySet | undefined;
      /** That of the property, for a complex value. */
      readonly name?: string;
      /** Whether null will do, which is then a body of the kind `value`. */
      readonly nullable: boolean;
    }
  | { readonly kind: 'value'; readonly name: string; readonly use: TypeUse }
  /** The text or bytes of one value, for `$value`. */
  | {
      readonly kind: 'raw';
      readonly name: string;
      readonly use: TypeUse & { readonly type: ScalarType; readonly mediaType?: string };
    }
  | {
      readonly kind: 'references';
      readonly type: EntityType;
      readonly set: EntitySet | undefined;
      readonly isCollection: boolean;
    }
  | { readonly kind: 'delta'; readonly type: EntityType; readonly set: EntitySet | undefined }
  | { readonly kind: 'media'; readonly stream: Stream; readonly isNew: boolean }
  | { readonly kind: 'parameters'; readonly name: string; readonly parameters: readonly Parameter[] };

/** What policies keep from the sender of a body. */
export interface Screen {
  /** Hears of each type that the body has a value of, or links to, with its set where that is known. */
  meet(type: StructuredType, set?: EntitySet): void;
  hides(property: Property): boolean;
  isReadOnly(property: Property): boolean;
  /** For a change to something read-only that cannot be a mere echo. */
  refuse(name: string): never;
}

/** What one body is read against, in any format. */
export interface Reading {
  readonly model: Model;
  readonly faults: BodyFaults;
  readonly maxDepth: number;
  readonly maxObjects: number;
  readonly ignoresUnknown: boolean;
  readonly screen?: Screen;
  /** Throws for a URL that names no entity of this service. `source` is for the message. */
  idOf(url: string, source: string): EntityId;
}
