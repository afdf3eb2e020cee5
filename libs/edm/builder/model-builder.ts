import type { ApiVersionId } from '../../api-version/index.js';
import type { EnumSource } from '../description/class-description.js';
import type { ActionOptions, FunctionOptions } from '../description/operation-options.js';
import { BOOLEAN, checkOptions } from '../description/option-checks.js';
import type { Class } from '../model/model.js';
import { checkClass, type Declarations } from './declarations.js';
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

  /** Publishes the field `ProductName` as `productName`. A name that is given outright stays as it is. */
  enableLowerCamelCase(options: { enumMembers?: boolean } = {}): this {
    checkOptions('enableLowerCamelCase()', options, { enumMembers: BOOLEAN });
    this.#model.lowerCamelCase = options;
    return this;
  }

  /** Adds an entity set, or returns to one that was added before. */
  entitySet<T extends object>(name: string, type: Class<T>): EntitySetBuilder<T> {
    const set = this.#model.sets.get(name) ?? { name, class: type, bindings: [] };
    if (set.class !== checkClass(type)) {
      throw new Error(
        `The entity set '${name}' is given both ${set.class.name} and ${type.name}. Rename one.`,
      );
    }
    this.#model.sets.set(name, set);
    return new EntitySetBuilder(this.#model, set);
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
  enumType(name: string, members: EnumSource, options: { flags?: boolean } = {}): this {
    checkOptions(`enumType('${name}')`, options, { flags: BOOLEAN });
    this.#model.enums.set(members, { name, ...options });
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

  /** Leaves classes out of the model, with their subclasses, their sets and every property of their type. */
  ignore(...types: Class[]): this {
    for (const type of types) this.#model.ignored.add(checkClass(type));
    return this;
  }
}
