import type { INestApplication, Type } from '@nestjs/common';
import {
  type OpenAPIObject,
  type OperationObject,
  type SwaggerDocumentOptions,
  SwaggerModule,
} from '@nestjs/swagger';
import { isODataController } from '../odata/index.js';
import { isExcludedByApp } from '../versioning/index.js';

/** A method of a controller. */
export interface Handler {
  readonly controller: Type;
  readonly methodName: string;
}

/** One path and method of a handler, as @nestjs/swagger describes it from the app's decorators. */
export interface Scanned {
  readonly path: string;
  readonly method: string;
  readonly operation: OperationObject;
}

export interface Scan {
  /** By the handler's function. */
  readonly found: ReadonlyMap<object, readonly Scanned[]>;
  /** All but the paths. */
  readonly document: OpenAPIObject;
}

const EXCLUDED = 'swagger/apiExcludeEndpoint';
const EXTENSIONS = 'swagger/apiExtension';
const MARK = 'x-handler';

/** Nest has more, for which OpenAPI has no place. */
const METHODS = ['get', 'put', 'post', 'delete', 'options', 'head', 'patch', 'trace'];

export function functionOf({ controller, methodName }: Handler): object {
  return Reflect.get(controller.prototype as object, methodName) as object;
}

/** Has @nestjs/swagger describe some of the app's handlers. */
export class Scanner {
  constructor(
    private readonly app: INestApplication,
    private readonly all: readonly Handler[],
  ) {}

  /** Swagger keeps one operation for each path and method, so the handlers that it has lost get another round. */
  scan(
    handlers: readonly Handler[],
    config: Omit<OpenAPIObject, 'paths'>,
    options: SwaggerDocumentOptions,
  ): Scan {
    const found = new Map<object, Scanned[]>();
    let document: OpenAPIObject | undefined;
    let left = handlers.filter((handler) => !isExcludedByApp(functionOf(handler)));
    for (;;) {
      const round = this.round(left.map(functionOf), config, options, found);
      document ??= round;
      const lost = left.filter(
        (handler) => (found.get(functionOf(handler))?.length ?? 0) < pathCountOf(handler),
      );
      if (lost.length === 0 || lost.length === left.length)
        return { found, document: { ...document, paths: {} } };
      left = lost;
    }
  }

  private round(
    wanted: readonly object[],
    config: Omit<OpenAPIObject, 'paths'>,
    options: SwaggerDocumentOptions,
    found: Map<object, Scanned[]>,
  ): OpenAPIObject {
    const marks = wanted.flatMap((one, i): Metadata[] => [
      [one, EXCLUDED, { disable: false }],
      [one, EXTENSIONS, { ...(Reflect.getMetadata(EXTENSIONS, one) as object | undefined), [MARK]: i }],
    ]);
    const others = this.all.map((handler): Metadata => [functionOf(handler), EXCLUDED, { disable: true }]);
    const document = withMetadata([...others, ...marks], () =>
      SwaggerModule.createDocument(this.app, config, options),
    );

    for (const [path, item] of Object.entries(document.paths)) {
      for (const [method, { [MARK]: index, ...operation }] of Object.entries(
        item as Record<string, MarkedOperation>,
      )) {
        const handler = wanted[index];
        const known = (handler && found.get(handler)) ?? [];
        if (
          handler &&
          METHODS.includes(method) &&
          !known.some((one) => one.path === path && one.method === method)
        )
          found.set(handler, [...known, { path, method, operation }]);
      }
    }
    for (const item of Object.values((document as { webhooks?: Record<string, object> }).webhooks ?? {}))
      for (const operation of Object.values(item) as object[]) Reflect.deleteProperty(operation, MARK);
    return document;
  }
}

type MarkedOperation = OperationObject & { [MARK]: number };

type Metadata = readonly [target: object, key: string, value: unknown];

/** The classes are shared by all apps of the process, so each value is put back. */
export function withMetadata<T>(entries: readonly Metadata[], work: () => T): T {
  const before = entries.map(([target, key]): Metadata => [target, key, Reflect.getOwnMetadata(key, target)]);
  for (const [target, key, value] of entries) Reflect.defineMetadata(key, value, target);
  try {
    return work();
  } finally {
    for (const [target, key, value] of before) {
      if (value === undefined) Reflect.deleteMetadata(key, target);
      else Reflect.defineMetadata(key, value, target);
    }
  }
}

/** The paths of a handler below its module, in Nest's syntax. */
export function declaredPaths(handler: Handler): string[] {
  const pathsOf = (target: object): string[] =>
    [(Reflect.getMetadata('path', target) ?? []) as string[]].flat();
  return pathsOf(handler.controller).flatMap((start) =>
    pathsOf(functionOf(handler)).map((end) => `${start}/${end}`),
  );
}

/** All the paths of an OData handler tell the same, so one will do. */
function pathCountOf(handler: Handler): number {
  return isODataController(handler.controller) ? 1 : declaredPaths(handler).length;
}
