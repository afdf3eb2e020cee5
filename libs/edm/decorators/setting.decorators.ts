import type { Class } from '../model/model.js';
import type {
  CountOptions,
  ExpandOptions,
  FilterOptions,
  PageOptions,
  RuleArguments,
  SelectOptions,
  SettingDeclaration,
} from '../settings/setting-options.js';
import type { HavingFields, ItemOf } from '../description/field-names.js';
import { record } from './recorded.js';

/** A private field has no type that can be looked up. */
type Reached<T, Field> = Field extends keyof T ? ItemOf<T[Field]> : unknown;

/** Fits a class that has the fields `F`, or a navigation or complex property that leads to one. */
type SettingDecorator<F extends string = never> = {
  <T>(target: Class<T> & HavingFields<T, F>): void;
  <T extends object, Field extends string>(
    target: T & HavingFields<Reached<T, Field>, F>,
    field: Field,
  ): void;
};

/** Says which properties `$filter` may use: all, only those named, or as the options say. */
export function Filter<F extends string = never>(
  ...rule: RuleArguments<F, FilterOptions<F>>
): SettingDecorator<F> {
  return setting('filter', rule);
}

/** Says which properties `$orderby` may use: all, only those named, or as the options say. */
export function OrderBy<F extends string = never>(
  ...rule: RuleArguments<F, FilterOptions<F>>
): SettingDecorator<F> {
  return setting('orderby', rule);
}

/** Says which properties `$select` may name, and which are selected without being asked for. */
export function Select<F extends string = never>(
  ...rule: RuleArguments<F, SelectOptions<F>>
): SettingDecorator<F> {
  return setting('select', rule);
}

/** Says which navigation properties `$expand` may name, how deep, and which are expanded unasked. */
export function Expand<F extends string = never>(
  ...rule: RuleArguments<F, ExpandOptions<F>>
): SettingDecorator<F> {
  return setting('expand', rule);
}

/** Limits `$top` and sets the page size, for collections of the class or for one collection property. */
export function Page(options: PageOptions): SettingDecorator {
  return setting('page', [options]);
}

/** Allows or disables counting, for collections of the class or for one collection property. */
export function Count(options: CountOptions = {}): SettingDecorator {
  return setting('count', [options]);
}

function setting(kind: SettingDeclaration['kind'], given: readonly unknown[]) {
  return (target: object, field?: string): void => record('odata:settings', target, { kind, field, given });
}
