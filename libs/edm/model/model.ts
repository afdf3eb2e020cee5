import type { PrimitiveType, Scalar, ScalarCodec } from '../primitives/scalar-type.js';
import type { Annotated, Annotations, Term } from './annotations.js';
import type { Operation } from './operation.js';
import type { PropertyRules, QuerySettings } from './query-settings.js';

/** A class whose instances are `T`. It may be abstract. */
export type Class<T = object> = abstract new (...args: never[]) => T;

/** The version of OData that a service speaks. It matters only where requests are parsed and answers written. */
export type Protocol = 'v4' | 'v3' | 'v2';

/** What one service looks like in one API version. Nothing in it changes after it is built. */
export interface Model {
  readonly protocol: Protocol;
  readonly namespace: string;
  readonly containerName: string;
  readonly entitySets: ReadonlyMap<string, EntitySet>;
  readonly singletons: ReadonlyMap<string, EntitySet>;
  /** By qualified name, as are the next two. */
  readonly types: ReadonlyMap<string, StructuredType | EnumType>;
  readonly typeDefinitions: ReadonlyMap<string, TypeDefinition>;
  readonly terms: ReadonlyMap<string, Term>;
  /** Each overload is an entry of its own. */
  readonly operations: readonly Operation[];
  readonly schemaVersion: string | undefined;
  /** Whether `$metadata` says that names need no namespace. */
  readonly isDefaultNamespace: boolean;
  readonly schemaAnnotations: Annotations;
  readonly containerAnnotations: Annotations;
  /** The addresses of the vocabularies that annotations use, by namespace. */
  readonly references: ReadonlyMap<string, string>;
}

/** Where entities live: an entity set, a singleton, or the implicit set of a containment navigation property. */
export interface EntitySet extends Annotated {
  readonly kind: 'set' | 'singleton' | 'contained';
  /** For a contained set, the path from the entity container without keys: `Sales/Orders`, `Orders/Lines`. */
  readonly name: string;
  readonly type: EntityType;
  /** Only on a contained set. Under recursive containment the set binds to itself, and this is its first container. */
  readonly container?: { readonly set: EntitySet; readonly property: NavigationProperty };
  /** Whether the URLs of its entities have their keys as segments. */
  readonly keysAsSegments?: boolean;
  /** Whether they have them as OData 2 and 3 spell literals. */
  readonly hasOldKeys?: boolean;
  /** Only on the copy of a set that a policy's own predicate reads. */
  readonly isUnguarded?: true;
  /** The set that each navigation property leads to, those of derived and complex types included. */
  readonly bindings: ReadonlyMap<NavigationProperty, EntitySet>;
}

export type ScalarType = PrimitiveType | EnumType;
export type StructuredType = EntityType | ComplexType;
export type EdmType = ScalarType | StructuredType;

/** A name for a primitive type with facets. What uses it has the underlying type as its `type`. */
export interface TypeDefinition extends Facets, Annotated {
  readonly name: string;
  readonly qualifiedName: string;
  readonly type: PrimitiveType;
}

export interface Facets {
  readonly maxLength?: number;
  readonly precision?: number;
  readonly scale?: number;
}

/** The type of a parameter, a result or a term. A structural property is one too. */
export interface TypeUse extends Facets {
  readonly type: EdmType;
  readonly typeDefinition?: TypeDefinition;
  readonly isCollection: boolean;
  /** For a collection, whether its items are. */
  readonly nullable: boolean;
}

export interface EnumType extends ScalarCodec, Annotated {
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

/**
 * Bytes with a media type. `bytes` is a hidden property, as `contentType` may be: queries and writes can use it like any
 * other, but the type's `properties` lack it, so no client can name it and nothing loads it unasked.
 */
export interface Stream {
  readonly bytes: ScalarProperty;
  /** Where the media type is kept. */
  readonly contentType?: ScalarProperty;
  /** The media type where none is kept. */
  readonly mediaType: string;
  /** The media types that may be written, such as `image/*`; any if `undefined`. */
  readonly accepts?: readonly string[];
}

export interface StreamProperty extends Stream, Annotated {
  readonly name: string;
  readonly declaringType: StructuredType;
  readonly nullable: boolean;
}

interface Structured<Self> extends Annotated {
  readonly name: string;
  readonly qualifiedName: string;
  readonly class: Class;
  /** The ORM's class that this one stands in front of. */
  readonly storedClass?: Class;
  readonly isAbstract: boolean;
  readonly baseType: Self | undefined;
  /** At any distance. */
  readonly derivedTypes: readonly Self[];
  /** By public name, in order of declaration. Inherited ones come first, and are the base type's own objects. */
  readonly properties: ReadonlyMap<string, Property>;
  /** The `Edm.Stream` properties by public name, inherited ones too. They are not among `properties`. */
  readonly streams: ReadonlyMap<string, StreamProperty>;
  /** Makes the type open: the hidden property, of the type `DICTIONARY`, that holds its dynamic properties. */
  readonly dynamic?: ScalarProperty;
  /** The class's fields by name, those that this model leaves out too. */
  readonly fields: ReadonlySet<string>;
  /** A hidden property for a field that this model leaves out, if that holds one primitive or enum value. */
  unpublished(field: string): ScalarProperty | undefined;
  /** Read through `modelPermits` and its kin, which know the precedence. */
  readonly settings?: QuerySettings;
}

export interface EntityType extends Structured<EntityType> {
  readonly kind: 'entity';
  readonly key: readonly ScalarProperty[];
  /** Inherited ones too. */
  readonly alternateKeys: readonly (readonly ScalarProperty[])[];
  readonly etag?: ETagRule;
  /** By field, those that this model leaves out too: tables are joined alike in every version. */
  readonly links: ReadonlyMap<string, Link>;
  /** Makes it a media entity type. */
  readonly media?: Stream;
}

/** What a class says of a field that leads to other entities. */
export interface Link {
  readonly target: Class;
  readonly isCollection: boolean;
  /** The field's path in the stored class. So are those of `foreignKey`. */
  readonly storedAs: string;
  readonly partner: string | undefined;
  readonly foreignKey: readonly (readonly [own: string, referenced: string])[];
  /** Whether the app has named the foreign key, which is otherwise found by its name. */
  readonly isDeclared: boolean;
}

export interface ETagRule {
  /** The marked properties, or else all structural ones. A marked one that this version lacks is a hidden property. */
  readonly properties: readonly StructuralProperty[];
  /** Whether a change without `If-Match` is refused. */
  readonly required: boolean;
}

export interface ComplexType extends Structured<ComplexType> {
  readonly kind: 'complex';
}

export type Property = StructuralProperty | NavigationProperty;

interface Member extends Annotated {
  /** The name in URLs, payloads and `$metadata`. */
  readonly name: string;
  /** The name in the class, which user code speaks in. */
  readonly field: string;
  /** The fields that lead to the value in the type's `storedClass`, if that is not just `field`. */
  readonly storedAs?: readonly string[];
  readonly declaringType: StructuredType;
  readonly isCollection: boolean;
  /** For a collection, whether its items are. */
  readonly nullable: boolean;
  readonly rules?: PropertyRules;
  /** For what is reached through this property. */
  readonly settings?: QuerySettings;
}

export interface StructuralProperty extends Member, Facets {
  readonly kind: 'structural';
  readonly type: ScalarType | ComplexType;
  /** What TypeScript reports for the field, such as `String` for an Int64 kept as text. */
  readonly reflectedType?: unknown;
  readonly typeDefinition?: TypeDefinition;
  /** Set by the service, as a generated key is. */
  readonly computed: boolean;
  /** Set when the entity is created, and never changed. Keys are so without saying it. */
  readonly immutable?: boolean;
  /** What the property takes when a create or a replacement leaves it out. */
  readonly defaultValue?: Scalar;
  /** The service works a value out if none is sent, as with a column whose default is an expression. */
  readonly computedDefault?: boolean;
  /** The media type of the `$value` of a binary or string property. */
  readonly mediaType?: string;
  /** An ORM's column: an object that lacks it has not loaded it, which is not the same as its being null. */
  readonly isColumn?: boolean;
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
  /** The related entities live inside this one, and the property binds to a contained set. */
  readonly containsTarget?: boolean;
  /** What the service does to the related entities when this one is deleted. */
  readonly onDelete?: 'Cascade' | 'None' | 'SetNull' | 'SetDefault';
}

/** Whether a create or a replacement must give a value. A foreign key may get it from a relation. */
export function isRequired(property: StructuralProperty): boolean {
  const { nullable, isCollection, computed, computedDefault, defaultValue } = property;
  return !(nullable || isCollection || computed || computedDefault) && defaultValue === undefined;
}

/** The fields that lead to a value in the ORM's class. */
export function storedPath({ field, storedAs }: Property): readonly string[] {
  return storedAs ?? [field];
}

/** An entity set or a singleton. */
export function rootNamed(model: Model, name: string): EntitySet | undefined {
  return model.entitySets.get(name) ?? model.singletons.get(name);
}

/** Entity sets, singletons, and all that they contain. */
export function allSets(model: Pick<Model, 'entitySets' | 'singletons'>): EntitySet[] {
  const sets = new Set([...model.entitySets.values(), ...model.singletons.values()]);
  for (const set of sets) for (const target of set.bindings.values()) sets.add(target);
  return [...sets];
}

export function isScalarType(type: EdmType): type is ScalarType {
  return type.kind === 'primitive' || type.kind === 'enum';
}

/** Whether `type` is `base` or derives from it. */
export function isOfType(type: StructuredType, base: StructuredType): boolean {
  return type === base || (type.baseType !== undefined && isOfType(type.baseType, base));
}

/** The type at the top of an inheritance hierarchy. */
export function rootTypeOf(type: StructuredType): StructuredType {
  return type.baseType ? rootTypeOf(type.baseType) : type;
}

export function propertyByField(type: StructuredType, field: string): Property | undefined {
  for (const property of type.properties.values()) if (property.field === field) return property;
  return undefined;
}
