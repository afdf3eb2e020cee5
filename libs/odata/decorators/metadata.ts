import type { InjectionToken, Type } from '@nestjs/common';
import type { ActionOptions, Class, FunctionOptions } from '../../edm/index.js';
import type { QuerySettings } from '../../query/index.js';
import type { Route } from '../service/view.js';

export type DeclaredOperation = { readonly name: string } & (
  | { readonly kind: 'function'; readonly options: FunctionOptions }
  | { readonly kind: 'action'; readonly options: ActionOptions }
);

/** What the decorators record. The explorer gives it its meaning. */
interface Recorded {
  controller: {
    readonly name?: string;
    readonly service?: string | readonly string[];
    readonly protectNavigation?: boolean;
  };
  routePrefix: string;
  /** An undefined template stands for the naming convention. */
  routes: readonly (string | undefined)[];
  query: QuerySettings & { readonly type?: Class };
  /** On a class: the methods that were given a route decorator, so that it shows when one has lost it. */
  routeMethods: readonly string[];
  /** On a class, by method name. */
  queryParameters: Readonly<Record<string, { readonly index: number; readonly type?: Class }>>;
  /** On a handler that `EntitySetController` brings along. */
  builtIn: {
    readonly entity: Class;
    readonly isDecorated: boolean;
    /** On a write: which of the paths that start with its template it takes. */
    readonly serves?: Route['serves'];
  };
  /** On a class, by method name. */
  entityParameters: Readonly<Record<string, { readonly index: number; readonly optional?: boolean }>>;
  operations: readonly DeclaredOperation[];
  policies: readonly {
    readonly entity: Class;
    readonly options: { readonly service?: string | readonly string[] };
  }[];
  tracker: { readonly token: InjectionToken };
  /** The types that a handler gives its `@Param('…')`, kept from before they were hidden from pipes. */
  paramTypes: ReadonlyMap<unknown, unknown>;
  /** What Nest's own method decorator said, before the explorer wrote a route over it. */
  nestRoute: { readonly httpMethod?: string; readonly path?: unknown };
}

export function record<Key extends keyof Recorded>(target: object, key: Key, value: Recorded[Key]): void {
  Reflect.defineMetadata(`odata:${key}`, value, target);
}

export function recorded<Key extends keyof Recorded>(target: object, key: Key): Recorded[Key] | undefined {
  return Reflect.getMetadata(`odata:${key}`, target) as Recorded[Key] | undefined;
}

export function entityParameterOf(
  controller: object,
  methodName: string,
): Recorded['entityParameters'][string] | undefined {
  const all = recorded(controller, 'entityParameters') ?? {};
  return Object.hasOwn(all, methodName) ? all[methodName] : undefined;
}

export function isODataController(controller: object): boolean {
  return recorded(controller, 'controller') !== undefined;
}

/** The class that a plain handler's decorators name for its rows. */
export function declaredRowsOf(controller: Type, methodName: string): Class | undefined {
  const method = Reflect.get(controller.prototype as object, methodName) as object;
  const parameter = recorded(controller, 'queryParameters')?.[methodName];
  return parameter?.type ?? recorded(method, 'query')?.type ?? recorded(controller, 'query')?.type;
}
