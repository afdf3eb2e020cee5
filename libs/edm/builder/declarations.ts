import type { ApiVersionId } from '../../api-version/index.js';
import type { Vocabulary } from '../annotations/vocabularies.js';
import type { AnnotationOptions } from '../description/annotation-options.js';
import type { ClassConvention, EnumSource } from '../description/class-description.js';
import type { TermOptions } from '../description/describe-term.js';
import type { FieldDeclaration } from '../description/field-options.js';
import type { OperationDeclaration } from '../description/operation-options.js';
import type { TypeDefinitionOptions, TypeStatement } from '../description/type-options.js';
import type { Class, Protocol } from '../model/model.js';
import type { SettingDeclaration } from '../settings/setting-options.js';

export interface ModelBuilderOptions {
  readonly namespace?: string;
  readonly protocol?: Protocol;
  /** `undefined` in an app with no versions. */
  readonly version: ApiVersionId | undefined;
  readonly parseVersion: (text: string) => ApiVersionId;
  readonly conventions?: readonly ClassConvention[];
  /** For a service that takes no keys in parentheses. */
  readonly keysAsSegments?: boolean;
}

/** What the calls on one builder have said. Nothing is worked out until the model is built. */
export interface Declarations {
  readonly options: ModelBuilderOptions;
  /** Singletons too. */
  readonly sets: Map<string, SetDeclaration>;
  readonly types: Map<Class, TypeDeclaration>;
  readonly enums: Map<EnumSource, EnumDeclaration>;
  readonly ignored: Set<Class>;
  readonly operations: OperationDeclaration[];
  readonly typeDefinitions: Map<string, TypeDefinitionOptions>;
  readonly terms: Map<string, TermOptions>;
  readonly vocabularies: Vocabulary[];
  readonly schemaAnnotations: AnnotationOptions[];
  readonly containerAnnotations: AnnotationOptions[];
  namespace: string;
  containerName: string;
  schemaVersion?: string;
  isDefaultNamespace?: boolean;
  lowerCamelCase?: { readonly enumMembers?: boolean };
}

export interface SetDeclaration {
  readonly kind: 'set' | 'singleton';
  readonly name: string;
  readonly class: Class;
  readonly bindings: { readonly owner: Class; readonly field: string; readonly target: string }[];
  readonly annotations: AnnotationOptions[];
}

export interface TypeDeclaration {
  readonly kind: 'entity' | 'complex';
  readonly fields: FieldDeclaration[];
  readonly ignored: Set<string>;
  readonly settings: SettingDeclaration[];
  readonly statements: TypeStatement[];
  key?: readonly string[];
}

export interface EnumDeclaration extends AnnotationOptions {
  readonly name: string;
  readonly flags?: boolean;
}

export function declareType(
  { types }: Declarations,
  target: Class,
  kind: TypeDeclaration['kind'],
): TypeDeclaration {
  const declaration = types.get(checkClass(target)) ?? {
    kind,
    fields: [],
    ignored: new Set(),
    settings: [],
    statements: [],
  };
  if (declaration.kind !== kind) {
    throw new Error(`${target.name} is declared both as an entity type and as a complex type. Keep one.`);
  }
  types.set(target, declaration);
  return declaration;
}

export function checkClass(target: Class): Class {
  if (typeof target === 'function') return target;
  throw new Error(
    `The model builder was given ${String(target)} in place of a class. Look for a circular import.`,
  );
}
