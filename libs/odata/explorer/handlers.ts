import { RequestMethod } from '@nestjs/common';
import { MetadataScanner } from '@nestjs/core';
import type { Class } from '../../edm/index.js';
import { checks, checkSettings, QUERY_SETTING_CHECKS, type QuerySettings } from '../../query/index.js';
import type { DiscoveredController } from '../../versioning/index.js';
import { type DeclaredOperation, record, recorded } from '../decorators/metadata.js';
import { nameOf, type Route } from '../service/view.js';
import { takesResponse } from './nest-metadata.js';

/** A method that carries one of our decorators, and what those say. */
export interface DeclaredHandler {
  readonly controller: DiscoveredController;
  readonly methodName: string;
  readonly httpMethod: string;
  /** Whether Nest's decorator gave that, rather than the method's name. */
  readonly namesHttpMethod: boolean;
  /** `createRef`: it takes a PUT on a single reference as it takes a POST. */
  readonly takesPutAsPost: boolean;
  readonly operations: readonly DeclaredOperation[];
  readonly templates: readonly (string | undefined)[];
  /** The method's `@EnableQuery` over the class's; absent if neither has one. */
  readonly settings: QuerySettings | undefined;
  /** The class of its rows, where a decorator names one. */
  readonly type: Class | undefined;
  readonly takesOptions: boolean;
  readonly isBuiltIn: boolean;
  readonly serves?: Route['serves'];
}

const VERBS = /^(?:post|put|patch|delete)(?![a-z])/;

export function declaredHandlers(controller: DiscoveredController): DeclaredHandler[] {
  const isOData = recorded(controller.type, 'controller') !== undefined;
  const handlers = new MetadataScanner()
    .getAllMethodNames(controller.type.prototype as object)
    .flatMap((methodName) => {
      const handler = declare(controller, methodName, isOData);
      if (handler && takesResponse(controller.type, methodName)) {
        throw new Error(
          `${nameOf(handler)} takes @Res(), so its result could not be written. Use @Res({ passthrough: true }).`,
        );
      }
      return handler ?? [];
    });
  if (isOData && handlers.length === 0) {
    throw new Error(`${controller.type.name} has no route. Give a method @EnableQuery() or @ODataRoute().`);
  }
  return handlers;
}

function declare(
  controller: DiscoveredController,
  methodName: string,
  isOData: boolean,
): DeclaredHandler | undefined {
  const { type: owner } = controller;
  const method = Reflect.get(owner.prototype as object, methodName) as object;
  const place = nameOf({ controller, methodName });
  const operations = recorded(method, 'operations');
  const [routes, own, shared] = [
    recorded(method, 'routes') ?? (operations && [undefined]),
    recorded(method, 'query'),
    recorded(owner, 'query'),
  ];
  const parameters = recorded(owner, 'queryParameters');
  const parameter = parameters && Object.hasOwn(parameters, methodName) ? parameters[methodName] : undefined;
  const nest = nestRouteOf(method, isOData);
  const builtIn = recorded(method, 'builtIn');
  checkOverride(owner.prototype as object, methodName, routes !== undefined || own !== undefined, place);

  if (
    !routes &&
    !own &&
    recorded(owner, 'routeMethods')?.includes(methodName) &&
    (isOData || nest.httpMethod)
  ) {
    throw new Error(
      `${place} has lost its route decorators. Repeat them on an override, and put them above a decorator that wraps the method.`,
    );
  }
  if (isOData) {
    if (nest.httpMethod === 'ALL')
      throw new Error(`${place} has @All(), but an OData route has one HTTP method.`);
    if (!routes && !own) {
      if (nest.httpMethod ?? parameter)
        throw new Error(
          `${place} is no OData route. Add @ODataRoute() or @EnableQuery(), or move it to a plain controller.`,
        );
      return undefined;
    }
    if (nest.path !== undefined && nest.path !== '/')
      throw new Error(`${place} has a path in Nest's method decorator. Give it to @ODataRoute() instead.`);
  } else {
    if (operations) throw new Error(`${place} declares an operation, so its class needs @ODataController().`);
    if (routes) throw new Error(`${place} has @ODataRoute(), so its class needs @ODataController().`);
    if (!nest.httpMethod && own)
      throw new Error(
        `${place} has @EnableQuery(), so it needs @Get() or its class needs @ODataController().`,
      );
    if (!nest.httpMethod || !(own ?? parameter ?? (nest.httpMethod === 'GET' ? shared : undefined)))
      return undefined;
  }

  for (const given of [shared, own])
    checkSettings(given, { ...QUERY_SETTING_CHECKS, type: checks.function }, `@EnableQuery on ${place}`);
  const { type, ...settings } = { ...shared, ...own };
  return {
    controller,
    methodName,
    ...httpMethodOf(methodName, nest.httpMethod, isOData),
    operations: operations ?? [],
    templates: routes ?? [undefined],
    settings: (own ?? shared) && settings,
    type: parameter?.type ?? type ?? builtIn?.entity,
    takesOptions: parameter !== undefined,
    isBuiltIn: builtIn !== undefined,
    serves: builtIn?.serves,
  };
}

function httpMethodOf(
  methodName: string,
  given: string | undefined,
  isOData: boolean,
): Pick<DeclaredHandler, 'httpMethod' | 'namesHttpMethod' | 'takesPutAsPost'> {
  const takesPutAsPost = isOData && /^createRef(?![a-z])/.test(methodName) && (given ?? 'POST') === 'POST';
  const named = takesPutAsPost ? 'POST' : VERBS.exec(methodName)?.[0].toUpperCase();
  return { httpMethod: given ?? named ?? 'GET', namesHttpMethod: given !== undefined, takesPutAsPost };
}

/** An OData handler's route is written over, so what the user gave is kept for the next app that has the class. */
function nestRouteOf(method: object, isOData: boolean): { httpMethod?: string; path?: unknown } {
  const code = Reflect.getMetadata('method', method) as RequestMethod | undefined;
  const route = recorded(method, 'nestRoute') ?? {
    httpMethod: code === undefined ? undefined : RequestMethod[code],
    path: Reflect.getMetadata('path', method) as unknown,
  };
  if (isOData) record(method, 'nestRoute', route);
  return route;
}

function checkOverride(prototype: object, methodName: string, isRoute: boolean, place: string): void {
  if (recorded(Reflect.get(prototype, methodName) as object, 'builtIn')) return;
  for (let base: unknown = prototype; base; base = Object.getPrototypeOf(base)) {
    const method: unknown = Object.getOwnPropertyDescriptor(base, methodName)?.value;
    const builtIn = typeof method === 'function' ? recorded(method, 'builtIn') : undefined;
    if (builtIn && (builtIn.isDecorated || !isRoute)) {
      throw new Error(
        `${place} overrides a route of EntitySetController, and would lose its decorators. Override source(), or add a handler under another name.`,
      );
    }
  }
}
