import { RequestMethod, VERSION_NEUTRAL, type Type } from '@nestjs/common';
import { MetadataScanner } from '@nestjs/core';
import { pathToRegexp } from 'path-to-regexp';

// Nest's keys, which it exports only by a deep import.
const PATH = 'path';
const METHOD = 'method';
const HOST = 'host';
const VERSION = '__version__';

const MARK = 'api-version:handler';

type Method = (this: unknown, ...args: unknown[]) => unknown;

/**
 * Says whose a function is. Nest copies it to the route handler that it builds. It holds nothing of any one
 * app, because all the apps of a process share their classes.
 */
export interface HandlerMark {
  readonly controller: Type;
  readonly methodName: string;
  /** Its route was written by a claim, not by the user. */
  readonly claimed: boolean;
}

export interface NestRoute {
  readonly httpMethod: string;
  /** Whether it uses Nest's own versioning. */
  readonly nestVersion: 'some' | 'neutral' | undefined;
}

export function methodsOf(controller: Type): Map<string, Method> {
  const names = new MetadataScanner().getAllMethodNames(controller.prototype as object);
  return new Map(names.map((name) => [name, methodOf(controller, name)]));
}

/** The route that the user has given a method with Nest's decorators. */
export function nestRouteOf(controller: Type, methodName: string): NestRoute | undefined {
  const method = methodOf(controller, methodName);
  if (!isRouteHandler(method) || markOf(method)?.claimed) return undefined;
  const version: unknown = Reflect.getMetadata(VERSION, method) ?? Reflect.getMetadata(VERSION, controller);
  return {
    httpMethod: RequestMethod[Reflect.getMetadata(METHOD, method) as RequestMethod],
    nestVersion: version === VERSION_NEUTRAL ? 'neutral' : version ? 'some' : undefined,
  };
}

export function isRouteHandler(handler: unknown): handler is object {
  return typeof handler === 'function' && Reflect.hasMetadata(PATH, handler);
}

export function markOf(handler: object): HandlerMark | undefined {
  return Reflect.getMetadata(MARK, handler) as HandlerMark | undefined;
}

/** An inherited method first gets a function of its own, or its subclasses could not be told apart. */
export function markHandler(mark: HandlerMark): void {
  const { controller, methodName } = mark;
  const prototype = controller.prototype as object;
  const method = methodOf(controller, methodName);
  const earlier = markOf(method) ?? mark;
  const isShared = earlier.controller !== controller || earlier.methodName !== methodName;
  if (isShared || !Object.hasOwn(prototype, methodName)) {
    Object.defineProperty(prototype, methodName, {
      value: copyOf(method),
      writable: true,
      configurable: true,
    });
  }
  Reflect.defineMetadata(MARK, mark, methodOf(controller, methodName));
}

export function writeRoute(controller: Type, methodName: string, httpMethod: string, paths: string[]): void {
  const method = methodOf(controller, methodName);
  Reflect.defineMetadata(PATH, paths, method);
  Reflect.defineMetadata(METHOD, RequestMethod[httpMethod as keyof typeof RequestMethod], method);
  Reflect.defineMetadata(VERSION, VERSION_NEUTRAL, method);
}

/** Keeps Nest's default version off a handler. The function that it gives undoes that. */
export function hideFromNestVersioning(controller: Type, methodName: string): () => void {
  const method = methodOf(controller, methodName);
  if (Reflect.hasMetadata(VERSION, method)) return () => undefined;
  Reflect.defineMetadata(VERSION, VERSION_NEUTRAL, method);
  return () => void Reflect.deleteMetadata(VERSION, method);
}

export function hostsOf(controller: Type): RegExp[] | undefined {
  const hosts = Reflect.getMetadata(HOST, controller) as string | RegExp | (string | RegExp)[] | undefined;
  if (!hosts) return undefined;
  return [hosts].flat().map((host) => (typeof host === 'string' ? pathToRegexp(host).regexp : host));
}

function methodOf(controller: Type, methodName: string): Method {
  return Reflect.get(controller.prototype as object, methodName) as Method;
}

function copyOf(method: Method): Method {
  const copy: Method = function (...args) {
    return method.apply(this, args);
  };
  for (const key of Reflect.getMetadataKeys(method)) {
    Reflect.defineMetadata(key, Reflect.getMetadata(key, method), copy);
  }
  return Object.defineProperty(copy, 'name', { value: method.name });
}
