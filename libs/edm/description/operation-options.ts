import type { Class } from '../model/model.js';
import type { AnnotationOptions } from './annotation-options.js';
import type { PropertyOptions } from './field-options.js';

/** `'Edm.Int32'`, `['Edm.String']`, `() => Product` or `() => [Product]`. */
export type TypeOption = NonNullable<PropertyOptions['type']>;

/** A type with more to say about it. It is not nullable unless it says so. */
export type TypeOptions = Pick<
  PropertyOptions,
  | 'type'
  | 'typeDefinition'
  | 'enum'
  | 'enumName'
  | 'flags'
  | 'isArray'
  | 'nullable'
  | 'maxLength'
  | 'precision'
  | 'scale'
>;

/** A parameter of a function or an action, with more to say than its type. */
export interface ParameterOptions extends TypeOptions, AnnotationOptions {
  /** A call may leave the parameter out. Such parameters come last. */
  optional?: boolean;
  /** Makes the parameter optional, with this value where it is left out. */
  default?: unknown;
}

type Bound = Class | readonly [Class];

/** The options of `action()` in the builder. */
export interface ActionOptions extends AnnotationOptions {
  /** `Product` for one entity or a singleton, `[Product]` for a collection, or a function that returns either. */
  boundTo?: Bound | (() => Bound);
  /** By name, in order. */
  parameters?: Readonly<Record<string, TypeOption | ParameterOptions>>;
  returns?: TypeOption | TypeOptions;
  /** The entity set of the entities returned. Needed only when several sets have their type. */
  entitySet?: string;
  /** The name of an unbound operation at the service root. By default, its own. */
  importName?: string;
}

/** The options of `function()` in the builder. */
export interface FunctionOptions extends ActionOptions {
  returns: TypeOption | TypeOptions;
  /** Whether path segments may follow a call. By default they may, if it returns entities or complex values. */
  composable?: boolean;
}

/** One call of `function()` or `action()`, as it was written. */
export interface OperationDeclaration {
  readonly kind: 'function' | 'action';
  readonly name: string;
  readonly options: Partial<FunctionOptions>;
}
