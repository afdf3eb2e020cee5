import type { Type } from '@nestjs/common';
import { unescape } from 'node:querystring';
import type { HandlerMark } from '../nest/handler-metadata.js';
import { PathIndex, type Indexed } from './path-index.js';
import type { PathPattern } from './path-pattern.js';
import type { Endpoint, HttpRequest } from './route-source.js';

export type Next = (error?: unknown) => unknown;

/** A route handler or middleware, in the form that Nest gives them to every platform. */
export type Step = (request: HttpRequest, response: unknown, next: Next) => unknown;

/** A route as Nest was about to register it. */
export interface Route {
  readonly httpMethod: string;
  /** With the global prefix and the module's path. */
  readonly path: string;
  readonly patterns: readonly PathPattern[];
  /** Absent unless its controller is bound to hosts. */
  readonly hosts: readonly RegExp[] | undefined;
}

/** A route of ours, with the handler that Nest built for it. */
export interface Mount extends Route {
  readonly endpoint: Endpoint;
  readonly isSource: boolean;
  readonly handler: Step;
}

/** Every route of the app's controllers: ours, and the others with which they compete. */
export class RouteTable {
  /** The routes that are left to Nest. */
  readonly unversioned: (Route & HandlerMark)[] = [];
  private readonly byEndpoint = new Map<Endpoint, Mount[]>();
  private readonly plain = new PathIndex<Mount>();
  private readonly others = new PathIndex<Route>();
  private readonly otherControllers = new Set<Type>();

  get mounts(): Mount[] {
    return [...this.byEndpoint.values()].flat();
  }

  addMount(mount: Mount): void {
    this.byEndpoint.set(mount.endpoint, [...this.mountsOf(mount.endpoint), mount]);
    if (!mount.isSource) this.plain.add(mount.patterns, mount);
  }

  addOther(route: Route, mark: HandlerMark | undefined): void {
    this.others.add(route.patterns, route);
    if (!mark) return;
    this.otherControllers.add(mark.controller);
    this.unversioned.push({ ...route, ...mark });
  }

  hasOtherRoutes(controller: Type): boolean {
    return this.otherControllers.has(controller);
  }

  mountsOf(endpoint: Endpoint): readonly Mount[] {
    return this.byEndpoint.get(endpoint) ?? [];
  }

  /** An endpoint may be mounted under several prefixes. These are the mounts that the spellings came by. */
  mountsFitting(endpoint: Endpoint, spellings: () => readonly string[]): readonly Mount[] {
    const mounts = this.mountsOf(endpoint);
    if (mounts.length < 2) return mounts;
    const paths = spellings().map((path) =>
      path.split('/').map((segment) => unescape(segment).toLowerCase()),
    );
    const fits = ({ literals }: PathPattern): boolean =>
      paths.some((segments) =>
        literals.every((text, index) => !text || text.toLowerCase() === segments[index]),
      );
    const fitting = mounts.filter(({ patterns }) => patterns.some(fits));
    return fitting.length > 0 ? fitting : mounts;
  }

  /** Our plain routes on a path, of every method and version. */
  plainRoutes(request: HttpRequest, path: string): Indexed<Mount>[] {
    return this.plain.find(path).filter(({ route }) => servesHost(route, request));
  }

  /** The routes that are left to Nest and would take this request. */
  otherRoutes(request: HttpRequest, path: string): PathPattern[] {
    return this.others
      .find(path)
      .filter(({ route }) => methodFit(route.httpMethod, request.method) > 0 && servesHost(route, request))
      .map(({ pattern }) => pattern);
  }
}

/** 0 if a handler of `offered` does not take the method, and the higher the closer it is. */
export function methodFit(offered: string, method: string): number {
  if (offered === method) return 3;
  if (offered === 'GET' && method === 'HEAD') return 2;
  return offered === 'ALL' ? 1 : 0;
}

function servesHost({ hosts }: Route, request: HttpRequest): boolean {
  return hosts?.some((host) => (request.hostname ?? '').search(host) >= 0) ?? true;
}
