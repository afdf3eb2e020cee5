import type { Class } from '../model/model.js';
import type { PrimitiveTypeName } from '../primitives/primitive-types.js';
import type { AnnotationOptions } from './annotation-options.js';
import type { EnumSource } from './class-description.js';

/** The names of the fields of `T`. */
export type FieldOf<T> = {
  [K in keyof T & string]-?: 0 extends 1 & T[K] ? K : T[K] extends (...args: never[]) => unknown ? never : K;
}[keyof T & string];

/** A class, or a class in brackets for a collection. A function, so that classes can refer to each other. */
export type ClassThunk<T = object> = () => Class<T> | readonly [Class<T>];

/** The options of `@DynamicProperties()`, and of `dynamicProperties()` in the builder. */
export interface StoredOptions {
  /** In a class that stands in front of an entity: the entity's field, or a path such as `'address.city'`. */
  storedAs?: string;
}

type MemberOptions = StoredOptions &
  AnnotationOptions & {
    /** The name in URLs, payloads and `$metadata`. By default, that of the field. */
    name?: string;
    /** Whether the value, or an item of a collection, may be null. */
    nullable?: boolean;
    /** `false` bans the property from `$filter`, whatever any other setting says. */
    filterable?: boolean;
    /** `false` bans the property from `$orderby`, whatever any other setting says. */
    sortable?: boolean;
    /** `false` bans counting the collection, whatever any other setting says. */
    countable?: boolean;
  };

/** The options of `@Property()`, and of `property()` in the builder. */
export interface PropertyOptions extends MemberOptions {
  /** `'Edm.Decimal'` or `() => Address`; for a collection, `['Edm.String']` or `() => [Address]`. */
  type?: PrimitiveTypeName | readonly [PrimitiveTypeName] | ClassThunk;
  /** The name of a type definition of the builder, in place of `type`. */
  typeDefinition?: string;
  /** A numeric or string enum, or a list of texts, in place of `type`. */
  enum?: EnumSource;
  /** The name of the enum type. By default, the names of the class and the field joined. */
  enumName?: string;
  /** Whether members of the enum can be combined. */
  flags?: boolean;
  /** Makes a collection of `enum` or `typeDefinition` where reflection does not show an array. */
  isArray?: boolean;
  /** The most characters of a string, or bytes of a binary value. */
  maxLength?: number;
  /** The most digits of a decimal, or decimal places in the seconds of a temporal value. */
  precision?: number;
  /** The most digits of a decimal after its point. */
  scale?: number;
  /** The service sets the value, not the client. */
  computed?: boolean;
  /** A client sets the value when it creates the entity, and cannot change it. */
  immutable?: boolean;
  /** The value that the property takes when a create or a replacement leaves it out. */
  default?: unknown;
  /** Gives entities an ETag that changes with this value. */
  etag?: boolean;
  /** The media type of the `$value` of a binary or string property. */
  mediaType?: string;
}

/** The options of `@Key()`. */
export type KeyOptions = Omit<
  PropertyOptions,
  'nullable' | 'countable' | 'isArray' | 'immutable' | 'etag' | 'mediaType'
>;

/** The options of `@MediaStream()`, and of `media()` in the builder. */
export interface MediaOptions<Field extends string = string> extends StoredOptions {
  /** The field that keeps the media type. Clients see it only if it is declared as a property. */
  contentType?: Field;
  /** The media type where none is kept, `application/octet-stream` by default. */
  mediaType?: string;
  /** The media types that may be written, such as `image/*`. By default, any. */
  accepts?: readonly string[];
}

/** The options of `@StreamProperty()`, and of `stream()` in the builder. */
export type StreamOptions<Field extends string = string> = MediaOptions<Field> &
  Pick<MemberOptions, 'name' | 'nullable' | keyof AnnotationOptions>;

/** The options of `@Navigation()`, and of `navigation()` in the builder. */
export interface NavigationOptions<
  TargetField extends string = string,
  OwnField extends string = string,
> extends MemberOptions {
  /** The field of the target that leads back. One side is enough. */
  partner?: TargetField;
  /** The fields of this class that hold the target's key, in the order of that key. */
  foreignKey?: OwnField | readonly OwnField[];
  /** `false` bans the property from `$expand`, whatever any other setting says. */
  expandable?: boolean;
  /** `false` bans following the property in a path, whatever any other setting says. */
  navigable?: boolean;
  /** Expands the property without being asked. */
  autoExpand?: boolean;
  /** The related entities live inside this one, and need no entity set. */
  contained?: boolean;
  /** Tells clients what happens to the related entities when this one is deleted. */
  onDelete?: 'Cascade' | 'None' | 'SetNull' | 'SetDefault';
}

/** One decorator or builder call on a field, as it was written. */
export type FieldDeclaration =
  | { readonly kind: 'key' | 'property'; readonly field: string; readonly options: PropertyOptions }
  | { readonly kind: 'stream' | 'media' | 'dynamic'; readonly field: string; readonly options: StreamOptions }
  | {
      readonly kind: 'navigation';
      readonly field: string;
      readonly target: ClassThunk;
      readonly options: NavigationOptions;
    };
