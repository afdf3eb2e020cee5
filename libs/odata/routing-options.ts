import type { Type } from '@nestjs/common';
import type { ApiVersionId } from '../api-version/index.js';
import type { Class } from '../edm/index.js';
import { type Check, checks, checkSettings } from '../query/index.js';

/** Which spellings of a path a service takes, and how it reads the names in an app's code. */
export interface RoutingOptions {
  /** `Products(1)`. Without it, links have their keys as segments. */
  readonly keyInParentheses?: boolean;
  /** `Products/1`. */
  readonly keyAsSegment?: boolean;
  /** `/$count`. */
  readonly count?: boolean;
  /** `/$value` on a property. */
  readonly value?: boolean;
  /** `Products(1)/Shop.Rate`. */
  readonly qualifiedOperations?: boolean;
  /** `Products(1)/Rate`. */
  readonly unqualifiedOperations?: boolean;
  /** `Products/Newest` for `Products/Newest()`. Off by default, though an import never needs them. */
  readonly omitFunctionParentheses?: boolean;
  /** Lets the names of controllers and handlers differ in case from those of the model. Off by default. */
  readonly ignoreNameCase?: boolean;
}

/** A handler that has no template, in one version's model. */
export interface RoutingContext {
  readonly controller: Type;
  readonly methodName: string;
  readonly apiVersion: ApiVersionId | undefined;
  readonly routePrefix: string;
  /** What the controller's prefix addresses, if the model has that. */
  readonly resource:
    | {
        readonly path: string;
        readonly type: Class;
        readonly isCollection: boolean;
        readonly fields: readonly string[];
      }
    | undefined;
}

/** The route that a `RoutingConvention` gives a handler. */
export interface ConventionalRoute {
  /** As for `@ODataRoute()`. */
  readonly template: string;
  /** By default the one that the handler's name starts with, else GET. Nest's method decorator beats both. */
  readonly method?: 'GET' | 'POST' | 'PUT' | 'PATCH' | 'DELETE';
}

/** Finds the route of a handler that has no template. */
export interface RoutingConvention {
  /** The lowest is asked first. The built-in convention has 100, and the default is 0. */
  readonly order?: number;
  /** Nothing leaves the handler to the next convention. */
  apply(context: RoutingContext): ConventionalRoute | undefined;
}

const ROUTING_CHECKS: Record<keyof RoutingOptions, Check> = {
  keyInParentheses: checks.boolean,
  keyAsSegment: checks.boolean,
  count: checks.boolean,
  value: checks.boolean,
  qualifiedOperations: checks.boolean,
  unqualifiedOperations: checks.boolean,
  omitFunctionParentheses: checks.boolean,
  ignoreNameCase: checks.boolean,
};

export function checkRouting(routing: RoutingOptions | undefined, where: string): void {
  checkSettings(routing, ROUTING_CHECKS, where);
  if (routing?.qualifiedOperations === false && routing.unqualifiedOperations === false)
    throw new Error(
      `${where}: with neither 'qualifiedOperations' nor 'unqualifiedOperations', no bound operation has a path. Keep one.`,
    );
  if (routing?.keyInParentheses === false && routing.keyAsSegment === false)
    throw new Error(
      `${where}: with neither 'keyInParentheses' nor 'keyAsSegment', no entity has a path. Keep one.`,
    );
}

export const checkConventions: Check = (value) =>
  Array.isArray(value) &&
  value.every(
    (one: Partial<RoutingConvention> | null) =>
      typeof one === 'object' && typeof one?.apply === 'function' && Number.isFinite(one.order ?? 0),
  )
    ? undefined
    : 'a list of objects that have apply(context), and may have a number as their order';
