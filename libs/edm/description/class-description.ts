import type { Class, NavigationProperty } from '../model/model.js';
import type { PrimitiveType } from '../primitives/scalar-type.js';
import type { AnnotationOptions } from './annotation-options.js';

/** Tells what a class already says in another library's terms. This is how an ORM takes part in a model. */
export interface ClassConvention {
  /** Covers what the class inherits too. Gives `undefined` for a class that it knows nothing of. */
  describe(target: Class): ClassDescription | undefined;
}

/** What one source says about a class. Whatever it leaves out, another source may say. */
export interface ClassDescription {
  readonly fields: ReadonlyMap<string, FieldDescription>;
  readonly key?: readonly string[];
  /** Where an ORM keeps the class: in its own table, in that of its base class, or inside another row. */
  readonly storage?: 'table' | 'inherited' | 'embedded';
  readonly derivedClasses?: readonly Class[];
  /** If given, every other field is excluded. */
  readonly exposedFields?: ReadonlySet<string>;
}

/** A TypeScript enum, an object like one, or a list of texts. */
export type EnumSource = Readonly<Record<string, string | number>> | readonly string[];

export type TypeReference =
  | PrimitiveType
  | { readonly kind: 'class'; readonly class: Class }
  | { readonly kind: 'enum'; readonly source: EnumSource };

export interface FieldDescription extends Readonly<AnnotationOptions> {
  readonly name?: string;
  readonly type?: TypeReference;
  /** Stands in where reflection cannot tell: `Number` says less than `Edm.Double` would. */
  readonly jsType?: unknown;
  readonly isCollection?: boolean;
  readonly nullable?: boolean;
  readonly maxLength?: number;
  readonly precision?: number;
  readonly scale?: number;
  readonly computed?: boolean;
  readonly immutable?: boolean;
  /** As an object holds it. A convention's default lapses if it is no value of the type. */
  readonly default?: unknown;
  readonly computedDefault?: boolean;
  /** The value feeds the ETag. */
  readonly etag?: boolean;
  readonly enumName?: string;
  readonly flags?: boolean;
  readonly typeDefinition?: string;
  /** The path in the stored class, with dots. */
  readonly storedAs?: string;

  /** A field with a role is no ordinary property. */
  readonly role?: 'stream' | 'media' | 'dynamic';
  readonly mediaType?: string;
  readonly contentType?: string;
  readonly accepts?: readonly string[];

  readonly isColumn?: boolean;
  readonly isNavigation?: boolean;
  readonly isRelation?: boolean;
  readonly contained?: boolean;
  readonly onDelete?: NavigationProperty['onDelete'];
  readonly partner?: string;
  readonly foreignKey?: readonly string[];
  /** The fields of the target that `foreignKey` refers to; by default its key. */
  readonly references?: readonly string[];
  /** `partner` and `references` in the fields of the target's stored class. */
  readonly storedPartner?: string;
  readonly storedReferences?: readonly string[];

  /** The rule that keeps the field out, such as `@Exclude()`. */
  readonly excludedBy?: string;
  /** A rule that changes or hides the value on its way out, which a query could not follow. */
  readonly maskedBy?: string;
  /** Why the field has no type unless one is declared, such as "is a 'json' column". */
  readonly untyped?: string;

  readonly filterable?: boolean;
  readonly sortable?: boolean;
  readonly countable?: boolean;
  readonly expandable?: boolean;
  readonly navigable?: boolean;
  readonly autoExpand?: boolean;
}

/** A field, a parameter, a result or a term, once its type is known. */
export interface TypedValue extends FieldDescription {
  readonly place: string;
  readonly type: TypeReference;
  readonly isCollection: boolean;
  readonly declared: FieldDescription | undefined;
}

/** Merges facet by facet. A later layer wins wherever it is not silent. */
export function overlay<T extends object>(layers: readonly (T | undefined)[]): Partial<T> {
  const merged: Partial<T> = {};
  for (const layer of layers)
    for (const name in layer) if (layer[name] !== undefined) merged[name] = layer[name];
  return merged;
}

/** A class and those it extends, the most distant first. */
export function lineageOf(target: Class): Class[] {
  const parent = Object.getPrototypeOf(target) as Class;
  return parent === Function.prototype ? [target] : [...lineageOf(parent), target];
}

export function describeBy(
  conventions: readonly ClassConvention[] | undefined,
  target: Class,
): ClassDescription[] {
  return conventions?.flatMap((convention) => convention.describe(target) ?? []) ?? [];
}
