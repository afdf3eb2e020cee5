import type { PrimitiveType, ScalarCodec } from '../primitives/scalar-type.js';
import type { PropertyRules, QuerySettings } from './query-settings.js';

export type Class<T = object> = abstract new (...args: never[]) => T;

/** What one service looks like in one API version. Nothing in it changes after it is built. */
export interface Model {
  readonly namespace: string;
  readonly containerName: string;
  readonly entitySets: ReadonlyMap<string, EntitySet>;
  /** By qualified name. */
  readonly types: ReadonlyMap<string, StructuredType | EnumType>;
}

export interface EntitySet {
  readonly name: string;
  readonly type: EntityType;
  /** The set that each navigation property leads to, those of derived and complex types included. */
  readonly bindings: ReadonlyMap<NavigationProperty, EntitySet>;
}

export type ScalarType = PrimitiveType | EnumType;
export type StructuredType = EntityType | ComplexType;
export type EdmType = ScalarType | StructuredType;

export interface EnumType extends ScalarCodec {
  readonly kind: 'enum';
  readonly name: string;
  readonly isFlags: boolean;
  readonly members: readonly EnumMember[];
}

export interface EnumMember {
  readonly name: string;
  readonly value: number;
  /** What objects and columns hold: the value, or the text of a string enum. */
  readonly stored: number | string;
}

interface Structured<Self> {
  readonly name: string;
  readonly qualifiedName: string;
  readonly class: Class;
  readonly isAbstract: boolean;
  readonly baseType: Self | undefined;
  /** At any distance. */
  readonly derivedTypes: readonly Self[];
  /** By public name, in order of declaration. Inherited ones come first, and are the base type's own objects. */
  readonly properties: ReadonlyMap<string, Property>;
  /** Read through `modelPermits` and its kin, which know the precedence. */
  readonly settings?: QuerySettings;
}

export interface EntityType extends Structured<EntityType> {
  readonly kind: 'entity';
  readonly key: readonly ScalarProperty[];
}

export interface ComplexType extends Structured<ComplexType> {
  readonly kind: 'complex';
}

export type Property = StructuralProperty | NavigationProperty;

interface Member {
  /** The name in URLs, payloads and `$metadata`. */
  readonly name: string;
  /** The name in the class, which user code speaks in. */
  readonly field: string;
  readonly declaringType: StructuredType;
  readonly isCollection: boolean;
  /** For a collection, whether its items are. */
  readonly nullable: boolean;
  readonly rules?: PropertyRules;
  /** For what is reached through this property. */
  readonly settings?: QuerySettings;
}

export interface StructuralProperty extends Member {
  readonly kind: 'structural';
  readonly type: ScalarType | ComplexType;
  /** What TypeScript reports for the field, such as `String` for an Int64 kept as text. */
  readonly reflectedType?: unknown;
  readonly maxLength?: number;
  readonly precision?: number;
  readonly scale?: number;
  /** Set by the service, as a generated key is. */
  readonly computed: boolean;
}

export interface ScalarProperty extends StructuralProperty {
  readonly type: ScalarType;
}

export interface NavigationProperty extends Member {
  readonly kind: 'navigation';
  readonly type: EntityType;
  readonly partner: NavigationProperty | undefined;
  readonly constraints: readonly { readonly property: ScalarProperty; readonly referenced: ScalarProperty }[];
  /** An ORM's relation: an object that lacks it has not loaded it, which is not the same as having none. */
  readonly isRelation: boolean;
}

export function isScalarType(type: EdmType): type is ScalarType {
  return type.kind === 'primitive' || type.kind === 'enum';
}

/** Whether `type` is `base` or derives from it. */
export function isOfType(type: StructuredType, base: StructuredType): boolean {
  return type === base || (type.baseType !== undefined && isOfType(type.baseType, base));
}

export function propertyByField(type: StructuredType, field: string): Property | undefined {
  for (const property of type.properties.values()) if (property.field === field) return property;
  return undefined;
}
