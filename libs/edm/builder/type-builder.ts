import { type AnnotationOptions, checkAnnotations } from '../description/annotation-options.js';
import type { ItemOf } from '../description/field-names.js';
import type {
  ClassThunk,
  FieldOf,
  MediaOptions,
  NavigationOptions,
  PropertyOptions,
  StoredOptions,
  StreamOptions,
} from '../description/field-options.js';
import { checkSubclass, type ETagOptions } from '../description/type-options.js';
import type { Class } from '../model/model.js';
import { type Declarations, declareType, type TypeDeclaration } from './declarations.js';
import { QuerySettingsBuilder } from './settings-builder.js';

/** Configures an entity type or a complex type. What it says overrides decorators and conventions. */
export class StructuredTypeBuilder<T> extends QuerySettingsBuilder<T> {
  readonly #model: Declarations;
  readonly #class: Class;
  readonly #type: TypeDeclaration;

  /** @internal */
  constructor(model: Declarations, target: Class, kind: TypeDeclaration['kind']) {
    const type = declareType(model, target, kind);
    super(type.settings);
    this.#model = model;
    this.#class = target;
    this.#type = type;
  }

  /** Names the type, which is otherwise named after its class. */
  hasName(name: string): this {
    this.#type.statements.push({ options: { name } });
    return this;
  }

  /** Annotates the type in `$metadata`. */
  annotate(options: AnnotationOptions): this {
    this.#type.statements.push({ options: checkAnnotations(`annotate() on ${this.#class.name}`, options) });
    return this;
  }

  /** As `@StoredAs()`. */
  storedAs(entity: Class): this {
    this.#type.statements.push({ storedClass: entity });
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

  /** As `@StreamProperty()`. */
  stream(field: FieldOf<T>, options: StreamOptions<FieldOf<T>> = {}): this {
    this.#type.fields.push({ kind: 'stream', field, options });
    return this;
  }

  /** As `@DynamicProperties()`. */
  dynamicProperties(field: FieldOf<T>, options: StoredOptions = {}): this {
    this.#type.fields.push({ kind: 'dynamic', field, options });
    return this;
  }

  /** Leaves fields out of the model, whatever else declares them. */
  ignore(...fields: FieldOf<T>[]): this {
    for (const field of fields) this.#type.ignored.add(field);
    return this;
  }

  /** Says that only derived types have instances. TypeScript's `abstract` leaves no trace at run time. */
  abstract(): this {
    this.#type.statements.push({ options: { abstract: true } });
    return this;
  }

  /** Puts subclasses in the model as derived types. */
  hasDerivedTypes(...subclasses: Class<T & object>[]): this {
    for (const subclass of subclasses) {
      declareType(this.#model, subclass, this.#type.kind);
      checkSubclass(subclass, this.#class);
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

  /** @internal */
  constructor(model: Declarations, target: Class) {
    super(model, target, 'entity');
    this.#type = declareType(model, target, 'entity');
  }

  /** Sets the key, in place of any that decorators or conventions give. */
  hasKey(...fields: [FieldOf<T>, ...FieldOf<T>[]]): this {
    this.#type.key = fields;
    return this;
  }

  /** Adds a key by which a URL can name an entity too, as in `Cars(make='a',model='b')`. */
  hasAlternateKey(...fields: [FieldOf<T>, ...FieldOf<T>[]]): this {
    this.#type.statements.push({ options: { alternateKeys: [fields] } });
    return this;
  }

  /** Gives entities an ETag: of the properties marked `etag`, or else of all. */
  hasETag(options: ETagOptions = {}): this {
    this.#type.statements.push({ options: { etag: options } });
    return this;
  }

  /** As `@MediaStream()`. */
  media(field: FieldOf<T>, options: MediaOptions<FieldOf<T>> = {}): this {
    this.#type.fields.push({ kind: 'media', field, options });
    return this;
  }
}
