/** The options of `@Filter()` and `@OrderBy()`. */
export interface FilterOptions<F extends string = string> {
  /** The fields that the setting is about; by default, all. Allowing some disables the others. */
  properties?: readonly F[];
  /** `'allowed'` by default. */
  mode?: 'allowed' | 'disabled';
}

/** The options of `@Select()`. */
export interface SelectOptions<F extends string = string> extends Omit<FilterOptions<F>, 'mode'> {
  /** `'allowed'` by default. What is `'automatic'` is allowed, and is included without being asked for. */
  mode?: 'allowed' | 'disabled' | 'automatic';
}

/** The options of `@Expand()`. */
export interface ExpandOptions<F extends string = string> extends SelectOptions<F> {
  /** How many levels an expansion may have, this one included. 2 by default. */
  maxDepth?: number;
}

/** The options of `@Page()`. */
export interface PageOptions {
  /** The largest `$top` that is accepted. */
  maxTop?: number;
  /** The most items in one answer; a next link leads to the rest. */
  pageSize?: number;
}

/** The options of `@Count()`. */
export interface CountOptions {
  /** `'allowed'` by default. */
  mode?: 'allowed' | 'disabled';
}

/** The fields to allow, or one object of options. */
export type RuleArguments<F extends string, Options> = F[] | [options: Options];

/** One decorator or builder call, as it was written. */
export interface SettingDeclaration {
  readonly kind: 'filter' | 'orderby' | 'select' | 'expand' | 'page' | 'count';
  /** The property that it stands on, if not on the class. */
  readonly field: string | undefined;
  readonly given: readonly unknown[];
}
