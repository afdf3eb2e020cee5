import type { Type } from '@nestjs/common';

// Nest's keys and numbers, which it exports only by a deep import.
export const ROUTE_ARGUMENTS = '__routeArguments__';
const INTERCEPTORS = '__interceptors__';
const PASSTHROUGH = '__responsePassthrough__';

export const ParameterKind = {
  request: 0,
  response: 1,
  next: 2,
  query: 4,
  param: 5,
  headers: 6,
  session: 7,
  host: 10,
  ip: 11,
} as const;

function argumentsOf(controller: Type, methodName: string, kind: number): { data?: unknown }[] {
  const all = Reflect.getMetadata(ROUTE_ARGUMENTS, controller, methodName) as
    Record<string, { data?: unknown }> | undefined;
  return Object.entries(all ?? {}).flatMap(([key, parameter]) =>
    key.startsWith(`${kind}:`) ? [parameter] : [],
  );
}

/** The names in the handler's `@Param('…')` decorators. */
export function paramNamesOf(controller: Type, methodName: string): string[] {
  return argumentsOf(controller, methodName, ParameterKind.param).flatMap(({ data }) =>
    typeof data === 'string' ? [data] : [],
  );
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
