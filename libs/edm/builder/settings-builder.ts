import type { FieldOf } from '../description/field-options.js';
import type {
  CountOptions,
  ExpandOptions,
  FilterOptions,
  PageOptions,
  RuleArguments,
  SelectOptions,
  SettingDeclaration,
} from '../settings/setting-options.js';

/** Sets what queries may do with a type, or with what is reached through one property. */
export class QuerySettingsBuilder<T> {
  readonly #settings: SettingDeclaration[];
  readonly #field: string | undefined;

  /** @internal */
  constructor(settings: SettingDeclaration[], field?: string) {
    this.#settings = settings;
    this.#field = field;
  }

  /** As `@Filter()`. */
  filter(...rule: RuleArguments<FieldOf<T>, FilterOptions<FieldOf<T>>>): this {
    return this.#add('filter', rule);
  }

  /** As `@OrderBy()`. */
  orderBy(...rule: RuleArguments<FieldOf<T>, FilterOptions<FieldOf<T>>>): this {
    return this.#add('orderby', rule);
  }

  /** As `@Select()`. */
  select(...rule: RuleArguments<FieldOf<T>, SelectOptions<FieldOf<T>>>): this {
    return this.#add('select', rule);
  }

  /** As `@Expand()`. */
  expand(...rule: RuleArguments<FieldOf<T>, ExpandOptions<FieldOf<T>>>): this {
    return this.#add('expand', rule);
  }

  /** As `@Page()`. */
  page(options: PageOptions): this {
    return this.#add('page', [options]);
  }

  /** As `@Count()`. */
  count(options: CountOptions = {}): this {
    return this.#add('count', [options]);
  }

  #add(kind: SettingDeclaration['kind'], given: readonly unknown[]): this {
    this.#settings.push({ kind, field: this.#field, given });
    return this;
  }
}
