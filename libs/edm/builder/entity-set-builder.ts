import { type AnnotationOptions, checkAnnotations } from '../description/annotation-options.js';
import type { FieldOf } from '../description/field-options.js';
import type { Class } from '../model/model.js';
import { checkClass, type Declarations, type SetDeclaration } from './declarations.js';
import { EntityTypeBuilder } from './type-builder.js';

/** Configures an entity set or a singleton. */
export class EntitySetBuilder<T> {
  /** The type of the set's entities, which other sets may share. */
  readonly entityType: EntityTypeBuilder<T>;
  readonly #set: SetDeclaration;

  /** @internal */
  constructor(model: Declarations, set: SetDeclaration) {
    this.entityType = new EntityTypeBuilder(model, set.class);
    this.#set = set;
  }

  /** Annotates it in `$metadata`. */
  annotate(options: AnnotationOptions): this {
    this.#set.annotations.push(checkAnnotations(`annotate() on '${this.#set.name}'`, options));
    return this;
  }

  /**
   * Says where a navigation property leads, unless that is the only entity set of its type: to an entity set, a
   * singleton, or what a singleton contains (`'Sales/orders'`).
   */
  bind(field: FieldOf<T>, target: string): this;
  /** The same, for a navigation property of a derived, complex or contained type. */
  bind<Owner extends object>(owner: Class<Owner>, field: FieldOf<Owner>, target: string): this;
  bind(...given: [string, string] | [Class, string, string]): this {
    const [owner, field, target] = given.length === 2 ? [this.#set.class, ...given] : given;
    this.#set.bindings.push({ owner: checkClass(owner), field, target });
    return this;
  }
}
