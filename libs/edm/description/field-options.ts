import type { Class } from '../model/model.js';
import type { PrimitiveTypeName } from '../primitives/primitive-types.js';
import type { EnumSource } from './class-description.js';

/** The names of the fields of `T`. */
export type FieldOf<T> = {
  [K in keyof T & string]-?: 0 extends 1 & T[K] ? K : T[K] extends (...args: never[]) => unknown ? never : K;
}[keyof T & string];

/** A class, or a class in brackets for a collection. A function, so that classes can refer to each other. */
export type ClassThunk<T = object> = () => Class<T> | readonly [Class<T>];

interface MemberOptions {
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
}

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
  /** Makes a collection of `enum` where reflection does not show an array. */
  isArray?: boolean;
  /** The most characters of a string, or bytes of a binary value. */
  maxLength?: number;
  /** The most digits of a decimal, or decimal places in the seconds of a temporal value. */
  precision?: number;
  /** The most digits of a decimal after its point. */
  scale?: number;
  /** The service sets the value, not the client. */
  computed?: boolean;
}

/** The options of `@Key()`. */
export type KeyOptions = Omit<PropertyOptions, 'nullable' | 'countable' | 'isArray'>;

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
}

/** One decorator or builder call on a field, as it was written. */
export type FieldDeclaration =
  | { readonly kind: 'key' | 'property'; readonly field: string; readonly options: PropertyOptions }
  | {
      readonly kind: 'navigation';
      readonly field: string;
      readonly target: ClassThunk;
      readonly options: NavigationOptions;
    };
