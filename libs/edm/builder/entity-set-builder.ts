import type { FieldOf } from '../description/field-options.js';
import type { Class } from '../model/model.js';
import { checkClass, type Declarations, type SetDeclaration } from './declarations.js';
import { EntityTypeBuilder } from './type-builder.js';

/** Configures an entity set. */
export class EntitySetBuilder<T> {
  /** The type of the set's entities, which other sets may share. */
  readonly entityType: EntityTypeBuilder<T>;
  readonly #set: SetDeclaration;

  constructor(model: Declarations, set: SetDeclaration) {
    this.entityType = new EntityTypeBuilder(model, set.class);
    this.#set = set;
  }

  /** Says which entity set a navigation property leads to. Needed only when several sets have its type. */
  bind(field: FieldOf<T>, entitySet: string): this;
  /** The same, for a navigation property of a derived type or a complex type. */
  bind<Owner extends object>(owner: Class<Owner>, field: FieldOf<Owner>, entitySet: string): this;
  bind(...given: [string, string] | [Class, string, string]): this {
    const [owner, field, target] = given.length === 2 ? [this.#set.class, ...given] : given;
    this.#set.bindings.push({ owner: checkClass(owner), field, target });
    return this;
  }
}
