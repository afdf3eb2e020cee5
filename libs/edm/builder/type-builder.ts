import type {
  ClassThunk,
  FieldOf,
  NavigationOptions,
  PropertyOptions,
} from '../description/field-options.js';
import type { Class } from '../model/model.js';
import { type Declarations, declareType, type TypeDeclaration } from './declarations.js';
import { QuerySettingsBuilder } from './settings-builder.js';

type ItemOf<Value> =
  NonNullable<Awaited<Value>> extends readonly (infer Item)[] ? Item : NonNullable<Awaited<Value>>;

/** Configures an entity type or a complex type. What it says overrides decorators and conventions. */
export class StructuredTypeBuilder<T> extends QuerySettingsBuilder<T> {
  readonly #model: Declarations;
  readonly #class: Class;
  readonly #type: TypeDeclaration;

  constructor(model: Declarations, target: Class, kind: TypeDeclaration['kind']) {
    const type = declareType(model, target, kind);
    super(type.settings);
    this.#model = model;
    this.#class = target;
    this.#type = type;
  }

  /** Names the type, which is otherwise named after its class. */
  hasName(name: string): this {
    this.#type.name = name;
    return this;
  }

  /** As `@Property()`. It also brings in a field that `@Exclude()` or `select: false` keeps out. */
  property(field: FieldOf<T>, options: PropertyOptions = {}): this {
    this.#type.fields.push({ kind: 'property', field, options });
    return this;
  }

  /** As `@Navigation()`. */
  navigation<Target extends object>(
    field: FieldOf<T>,
    target: ClassThunk<Target>,
    options: NavigationOptions<FieldOf<NoInfer<Target>>, FieldOf<T>> = {},
  ): this {
    this.#type.fields.push({ kind: 'navigation', field, target, options });
    return this;
  }

  /** Leaves fields out of the model, whatever else declares them. */
  ignore(...fields: FieldOf<T>[]): this {
    for (const field of fields) this.#type.ignored.add(field);
    return this;
  }

  /** Says that only derived types have instances. TypeScript's `abstract` leaves no trace at run time. */
  abstract(): this {
    this.#type.isAbstract = true;
    return this;
  }

  /** Puts subclasses in the model as derived types. */
  hasDerivedTypes(...subclasses: Class<T & object>[]): this {
    for (const subclass of subclasses) {
      declareType(this.#model, subclass, this.#type.kind);
      if (!(subclass.prototype instanceof this.#class)) {
        throw new Error(
          `${subclass.name} cannot be a derived type of ${this.#class.name}: it does not extend it.`,
        );
      }
    }
    return this;
  }

  /** The query settings for what is reached through one property, as decorators on that property give. */
  through<F extends FieldOf<T>>(field: F): QuerySettingsBuilder<ItemOf<T[F]>> {
    return new QuerySettingsBuilder(this.#type.settings, field);
  }
}

/** Configures an entity type. */
export class EntityTypeBuilder<T> extends StructuredTypeBuilder<T> {
  readonly #type: TypeDeclaration;

  constructor(model: Declarations, target: Class) {
    super(model, target, 'entity');
    this.#type = declareType(model, target, 'entity');
  }

  /** Sets the key, in place of any that decorators or conventions give. */
  hasKey(...fields: [FieldOf<T>, ...FieldOf<T>[]]): this {
    this.#type.key = fields;
    return this;
  }
}
