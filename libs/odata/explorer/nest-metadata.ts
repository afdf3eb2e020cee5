import type { Type } from '@nestjs/common';
import { entityParameterOf, record, recorded } from '../decorators/metadata.js';

// Nest's keys and numbers, which it exports only by a deep import.
export const ROUTE_ARGUMENTS = '__routeArguments__';
const INTERCEPTORS = '__interceptors__';
const HTTP_CODE = '__httpCode__';
const PARAMETER_TYPES = 'design:paramtypes';
const DECLARED_TYPES = 'odata:declared-paramtypes';
const PASSTHROUGH = '__responsePassthrough__';

export const ParameterKind = {
  request: 0,
  response: 1,
  next: 2,
  body: 3,
  query: 4,
  param: 5,
  headers: 6,
  session: 7,
  host: 10,
  ip: 11,
} as const;

interface Argument {
  readonly index: number;
  readonly data?: unknown;
}

function argumentsOf(controller: Type, methodName: string, kind: number): Argument[] {
  const all = Reflect.getMetadata(ROUTE_ARGUMENTS, controller, methodName) as
    Record<string, Argument> | undefined;
  return Object.entries(all ?? {}).flatMap(([key, parameter]) =>
    key.startsWith(`${kind}:`) ? [parameter] : [],
  );
}

export function takesParameters(controller: Type, methodName: string): boolean {
  return Reflect.hasMetadata(ROUTE_ARGUMENTS, controller, methodName);
}

/** Whether its one parameter is `@Req()`. */
export function takesOnlyRequest(controller: Type, methodName: string): boolean {
  const all = Reflect.getMetadata(ROUTE_ARGUMENTS, controller, methodName) as object | undefined;
  return Object.keys(all ?? {}).join() === `${ParameterKind.request}:0`;
}

/** The names in the handler's `@Param('…')` decorators. */
export function paramNamesOf(controller: Type, methodName: string): string[] {
  return argumentsOf(controller, methodName, ParameterKind.param).flatMap(({ data }) =>
    typeof data === 'string' ? [data] : [],
  );
}

/** The name under which a handler takes the key of a related entity. To take `$id`, or all parameters, is to take it. */
export function relatedKeyOf(controller: Type, methodName: string): string | undefined {
  const named = paramNamesOf(controller, methodName).map(
    (name) => /^related(?:Key|Id)(?![a-z])/.exec(name)?.[0],
  );
  const takes = (kind: number, name: unknown): boolean =>
    argumentsOf(controller, methodName, kind).some(({ data }) => data === name);
  const isImplied = takes(ParameterKind.query, '$id') || takes(ParameterKind.param, undefined);
  return named.find(Boolean) ?? (isImplied ? 'relatedKey' : undefined);
}

/** The type that the handler declares for `@Param(name)`. */
export function paramTypeOf(controller: Type, methodName: string, name: string): unknown {
  return recorded(Reflect.get(controller.prototype as object, methodName) as object, 'paramTypes')?.get(name);
}

/** The class that the handler's `@Body()` was declared with, before `hideParameterTypes`. */
export function bodyTypeOf(controller: Type, methodName: string): Type | undefined {
  const body = argumentsOf(controller, methodName, ParameterKind.body).find(({ data }) => !data);
  const types = Reflect.getMetadata(DECLARED_TYPES, controller.prototype as object, methodName) as
    Type[] | undefined;
  return body && types?.[body.index];
}

/** The status in the handler's `@HttpCode()`. */
export function httpCodeOf(controller: Type, methodName: string): number | undefined {
  const method = Reflect.get(controller.prototype as object, methodName) as object;
  return Reflect.getMetadata(HTTP_CODE, method) as number | undefined;
}

/**
 * Hides the classes of `@Body()`, `@Param()` and `@ODataEntity()` from pipes. Their values are typed and checked
 * already, and a global `ValidationPipe` would empty a `Delta` and round an Int64.
 */
export function hideParameterTypes(
  controller: Type,
  methodName: string,
  prefixParameters: readonly string[],
): void {
  const prototype = controller.prototype as object;
  const types = Reflect.getMetadata(PARAMETER_TYPES, prototype, methodName) as unknown[] | undefined;
  const method = Reflect.get(prototype, methodName) as object;
  const params = argumentsOf(controller, methodName, ParameterKind.param);
  const declared = new Map(params.map(({ data, index }) => [data, types?.[index]]));
  record(method, 'paramTypes', recorded(method, 'paramTypes') ?? declared);
  const ours = [
    ...argumentsOf(controller, methodName, ParameterKind.body),
    // Those of a service's prefix are still text, which such a pipe may convert.
    ...argumentsOf(controller, methodName, ParameterKind.param).filter(
      ({ data }) => !prefixParameters.includes(data as string),
    ),
    entityParameterOf(controller, methodName),
  ];
  // Another app may have hidden them already.
  if (ours.some((one) => one && types?.[one.index] !== Object))
    Reflect.defineMetadata(DECLARED_TYPES, types, prototype, methodName);
  const hidden = types?.map((type, i) => (ours.some((one) => one?.index === i) ? Object : type));
  if (hidden) Reflect.defineMetadata(PARAMETER_TYPES, hidden, prototype, methodName);
}

/** Whether Nest leaves the answer to the handler. */
export function takesResponse(controller: Type, methodName: string): boolean {
  const takes = [ParameterKind.response, ParameterKind.next].some(
    (kind) => argumentsOf(controller, methodName, kind).length > 0,
  );
  return takes && !Reflect.getMetadata(PASSTHROUGH, controller, methodName);
}

/** Makes an interceptor run once and last, whatever the order of the decorators. */
export function makeInnermost(interceptor: Type, controller: Type, methodName: string): void {
  const others = (target: object): unknown[] =>
    ((Reflect.getMetadata(INTERCEPTORS, target) ?? []) as unknown[]).filter((one) => one !== interceptor);
  const method = Reflect.get(controller.prototype as object, methodName) as object;
  Reflect.defineMetadata(INTERCEPTORS, others(controller), controller);
  Reflect.defineMetadata(INTERCEPTORS, [...others(method), interceptor], method);
}
