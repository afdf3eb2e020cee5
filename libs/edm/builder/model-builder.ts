import type { ApiVersionId } from '../../api-version/index.js';
import type { Vocabulary } from '../annotations/vocabularies.js';
import {
  ANNOTATION_CHECKS,
  type AnnotationOptions,
  checkAnnotations,
} from '../description/annotation-options.js';
import type { EnumSource } from '../description/class-description.js';
import type { TermOptions } from '../description/describe-term.js';
import type { ActionOptions, FunctionOptions } from '../description/operation-options.js';
import { BOOLEAN, checkOptions, TEXT } from '../description/option-checks.js';
import type { TypeDefinitionOptions } from '../description/type-options.js';
import type { Class } from '../model/model.js';
import { checkNamespace } from '../model/names.js';
import { checkClass, type Declarations, type SetDeclaration } from './declarations.js';
import { EntitySetBuilder } from './entity-set-builder.js';
import { EntityTypeBuilder, StructuredTypeBuilder } from './type-builder.js';

/** Describes a model, or a part of one. It is applied once for each API version, at start-up. */
export interface ModelConfiguration {
  /** `routePrefix` is that of the service, and `undefined` for the model of plain controllers. It may be async. */
  apply(builder: ModelBuilder, apiVersion: ApiVersionId, routePrefix: string | undefined): unknown;
}

/** Says what one service holds in one API version. Calls add up, and their order does not matter. */
export class ModelBuilder {
  readonly #model: Declarations;

  /** @internal */
  constructor(model: Declarations) {
    this.#model = model;
  }

  /** The namespace of the types: the service's own, or else `Default`. */
  get namespace(): string {
    return this.#model.namespace;
  }

  set namespace(namespace: string) {
    this.#model.namespace = namespace;
  }

  /** The name of the entity container, `Container` by default. */
  get containerName(): string {
    return this.#model.containerName;
  }

  set containerName(name: string) {
    this.#model.containerName = name;
  }

  /** What `$metadata` gives as `Core.SchemaVersion`, and `$schemaversion` must then name. */
  get schemaVersion(): string | undefined {
    return this.#model.schemaVersion;
  }

  set schemaVersion(version: string | undefined) {
    checkOptions('the builder', { schemaVersion: version }, { schemaVersion: TEXT });
    this.#model.schemaVersion = version;
  }

  /** Whether `$metadata` tells clients that they may leave the namespace out of URLs. */
  get isDefaultNamespace(): boolean {
    return this.#model.isDefaultNamespace ?? false;
  }

  set isDefaultNamespace(isDefaultNamespace: boolean) {
    checkOptions('the builder', { isDefaultNamespace }, { isDefaultNamespace: BOOLEAN });
    this.#model.isDefaultNamespace = isDefaultNamespace;
  }

  /** Publishes the field `ProductName` as `productName`. A name that is given outright stays as it is. */
  enableLowerCamelCase(options: { enumMembers?: boolean } = {}): this {
    checkOptions('enableLowerCamelCase()', options, { enumMembers: BOOLEAN });
    this.#model.lowerCamelCase = options;
    return this;
  }

  /** Adds an entity set, or returns to one that was added before. */
  entitySet<T extends object>(name: string, type: Class<T>): EntitySetBuilder<T> {
    return this.#root('set', name, type);
  }

  /** Adds a singleton, or returns to one that was added before. */
  singleton<T extends object>(name: string, type: Class<T>): EntitySetBuilder<T> {
    return this.#root('singleton', name, type);
  }

  /** Adds or configures an entity type. */
  entityType<T extends object>(type: Class<T>): EntityTypeBuilder<T> {
    return new EntityTypeBuilder(this.#model, type);
  }

  /** Adds or configures a complex type: a value with no identity, even if its class has a key. */
  complexType<T extends object>(type: Class<T>): StructuredTypeBuilder<T> {
    return new StructuredTypeBuilder(this.#model, type, 'complex');
  }

  /** Adds an enum type under this name, for every property that uses `members`. */
  enumType(name: string, members: EnumSource, options: { flags?: boolean } & AnnotationOptions = {}): this {
    checkOptions(`enumType('${name}')`, options, { flags: BOOLEAN, ...ANNOTATION_CHECKS });
    this.#model.enums.set(members, { name, ...options });
    return this;
  }

  /** Names a primitive type with its facets, for the option `typeDefinition`. */
  typeDefinition(name: string, options: TypeDefinitionOptions): this {
    this.#model.typeDefinitions.set(name, options);
    return this;
  }

  /** Adds a function, or an overload of one. */
  function(name: string, options: FunctionOptions): this {
    this.#model.operations.push({ kind: 'function', name, options });
    return this;
  }

  /** Adds an action. */
  action(name: string, options: ActionOptions = {}): this {
    this.#model.operations.push({ kind: 'action', name, options });
    return this;
  }

  /** Adds a term, which annotations can then name with or without the namespace. */
  term(name: string, options: TermOptions): this {
    this.#model.terms.set(name, options);
    return this;
  }

  /** Lets annotations use a vocabulary other than those of OASIS. */
  reference(vocabulary: Vocabulary): this {
    checkOptions('reference()', vocabulary, { namespace: TEXT, uri: TEXT, alias: TEXT });
    if (!vocabulary.namespace || !vocabulary.uri)
      throw new Error("reference() needs a 'namespace' and a 'uri'.");
    checkNamespace(vocabulary.namespace);
    this.#model.vocabularies.push(vocabulary);
    return this;
  }

  /** Annotates the schema in `$metadata`. */
  annotateSchema(options: AnnotationOptions): this {
    this.#model.schemaAnnotations.push(checkAnnotations('annotateSchema()', options));
    return this;
  }

  /** Annotates the entity container in `$metadata`. */
  annotateContainer(options: AnnotationOptions): this {
    this.#model.containerAnnotations.push(checkAnnotations('annotateContainer()', options));
    return this;
  }

  /** Leaves classes out of the model, with their subclasses, their sets and every property of their type. */
  ignore(...types: Class[]): this {
    for (const type of types) this.#model.ignored.add(checkClass(type));
    return this;
  }

  #root<T extends object>(kind: SetDeclaration['kind'], name: string, type: Class<T>): EntitySetBuilder<T> {
    const set = this.#model.sets.get(name) ?? { kind, name, class: type, bindings: [], annotations: [] };
    if (set.kind !== kind) throw new Error(`'${name}' is both an entity set and a singleton. Rename one.`);
    if (set.class !== checkClass(type)) {
      const what = kind === 'set' ? 'entity set' : kind;
      throw new Error(`The ${what} '${name}' is given both ${set.class.name} and ${type.name}. Rename one.`);
    }
    this.#model.sets.set(name, set);
    return new EntitySetBuilder(this.#model, set);
  }
}
