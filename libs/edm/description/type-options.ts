import type { Class } from '../model/model.js';
import type { PrimitiveTypeName } from '../primitives/primitive-types.js';
import { ANNOTATION_CHECKS, type AnnotationOptions } from './annotation-options.js';
import type { PropertyOptions } from './field-options.js';
import { BOOLEAN, checkOptions, FIELDS, FUNCTION, type OptionCheck, TEXT } from './option-checks.js';

/** The options of `@ComplexType()`. */
export interface ComplexTypeOptions extends AnnotationOptions {
  /** By default, the name of the class. */
  name?: string;
  /** Only derived types have instances. */
  abstract?: boolean;
  /** The subclasses to put in the model with it. */
  derivedTypes?: () => readonly Class[];
}

/** The options of `hasETag()` in the builder, and of `etag` in `@EntityType()`. */
export interface ETagOptions {
  /** Refuses a change that comes without `If-Match`. */
  required?: boolean;
}

/** The options of `@EntityType()`. */
export interface EntityTypeOptions<Field extends string = string> extends ComplexTypeOptions {
  /** Each is a field, or a list of fields, by which a URL can name an entity. */
  alternateKeys?: readonly (Field | readonly Field[])[];
  /** Gives entities an ETag: of the properties marked `etag`, or else of all. */
  etag?: true | ETagOptions;
}

/** The options of `typeDefinition()` in the builder. */
export interface TypeDefinitionOptions
  extends Pick<PropertyOptions, 'maxLength' | 'precision' | 'scale'>, AnnotationOptions {
  type: PrimitiveTypeName;
}

/** One decorator or builder call on a class, as it was written. */
export interface TypeStatement {
  readonly kind?: 'entity' | 'complex';
  readonly options?: EntityTypeOptions;
  readonly storedClass?: Class;
}

const COMPLEX = { name: TEXT, abstract: BOOLEAN, derivedTypes: FUNCTION, ...ANNOTATION_CHECKS };

const ENTITY: Record<string, OptionCheck> = {
  ...COMPLEX,
  alternateKeys: {
    expected: "a list of keys, such as ['code', ['make', 'model']]",
    accepts: (value) => Array.isArray(value) && value.every((key) => FIELDS.accepts([key].flat())),
  },
  etag: {
    expected: 'true, or { required: true }',
    accepts: (value) => value === true || (typeof value === 'object' && value !== null),
  },
};

export function checkStatement(owner: Class, statement: TypeStatement): void {
  const { kind, options = {}, storedClass } = statement;
  checkOptions(`The type ${owner.name}`, options, kind === 'complex' ? COMPLEX : ENTITY);
  if (typeof options.etag === 'object') {
    checkOptions(`The ETag of ${owner.name}`, options.etag, { required: BOOLEAN });
  }
  if ('storedClass' in statement && typeof storedClass !== 'function') {
    throw new Error(
      `${owner.name} is stored as ${String(storedClass)}, which is no class. Look for a circular import.`,
    );
  }
}

export function checkSubclass(subclass: Class, base: Class): Class {
  if (typeof subclass === 'function' && subclass.prototype instanceof base) return subclass;
  const name = typeof subclass === 'function' ? subclass.name : String(subclass);
  throw new Error(`${name} cannot be a derived type of ${base.name}: it does not extend it.`);
}
