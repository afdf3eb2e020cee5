import type { Type } from '@nestjs/common';

// The keys of @nestjs/swagger, which an app need not have.
const EXCLUDED = 'swagger/apiExcludeEndpoint';
const PARAMETERS = 'swagger/apiParameters';

/** Tells what we have written from what the app has. */
const OURS = Symbol.for('api-version:swagger');

type Marked = { readonly [OURS]?: true; readonly name?: string; readonly in?: string } | undefined;

/** Makes Swagger declare these parameters of a handler's path, as OpenAPI demands, unless the app has. */
export function declarePathParameters(handler: object, names: readonly string[]): void {
  const all = (Reflect.getMetadata(PARAMETERS, handler) ?? []) as Marked[];
  const own = all.filter((parameter) => !parameter?.[OURS]);
  const missing = names.filter((name) => !own.some((one) => one?.name === name && one.in === 'path'));
  if (missing.length === 0 && own.length === all.length) return;
  const added = missing.map((name) =>
    Object.defineProperty({ name, in: 'path', required: true, type: String }, OURS, { value: true }),
  );
  Reflect.defineMetadata(PARAMETERS, [...own, ...added], handler);
}

/** For a handler that Swagger alone would describe wrongly. */
export function setLeftOutOfSwagger(handler: object, isLeftOut: boolean): void {
  if (isExcludedByApp(handler)) return;
  Reflect.defineMetadata(EXCLUDED, { disable: isLeftOut, [OURS]: true }, handler);
}

export function isExcludedByApp(handler: object): boolean {
  const mark = Reflect.getMetadata(EXCLUDED, handler) as (Marked & { disable?: boolean }) | undefined;
  return mark?.disable === true && !mark[OURS];
}

/** The names of the parameters in a path of Nest's syntax. */
export function parametersIn(path: string): string[] {
  return Array.from(path.matchAll(/(?<!\\):"?([\w$]+)/g), ([, name = '']) => name);
}

/** A handler has no need to take the version in its path, but Swagger declares only what a handler takes. */
export function declareVersionParameter(controller: Type, methodName: string, name: string): void {
  const handler = Reflect.get(controller.prototype as object, methodName) as object;
  const hasIt = (target: object): boolean =>
    [(Reflect.getMetadata('path', target) ?? '') as string | string[]]
      .flat()
      .every((path) => parametersIn(path).includes(name));
  declarePathParameters(handler, hasIt(controller) || hasIt(handler) ? [name] : []);
}
