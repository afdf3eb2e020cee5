import type { ServerResponse } from 'node:http';
import type { Readable } from 'node:stream';
import type { RequestMethod } from '@nestjs/common';
import type { PathOptions } from '../routing/path-pattern.js';
import type { HttpRequest } from '../routing/route-source.js';
import type { Mount, Step } from '../routing/route-table.js';
import type { HttpResponse } from './messages.js';

/** What a platform adds to the way of a request. Each takes the request and response that handlers get. */
export interface Steps {
  /** Before all that the app has added. */
  readonly beforeApp: Step;
  /** Before the body is parsed, before each middleware of a module, and before an error is answered. */
  readonly resolve: Step;
  /** After all middleware, and before any route of the app. */
  readonly beforeRoutes: Step;
  /** When no route has taken the request. */
  readonly afterRoutes: Step;
  /** The platform's body parsers, Nest's and the app's, are kept away from such a request. */
  isForSource(request: HttpRequest): Promise<boolean>;
}

/** What differs between the HTTP servers under Nest. */
export interface Platform {
  pathOptions(): PathOptions;
  /** The path as the platform's own router sees it. */
  pathOf(request: HttpRequest): string;
  /** A route that Nest has registered, in the syntax of path-to-regexp. */
  routeOf(path: string): string;
  /** How the platform reads a path to which Nest binds middleware. */
  middlewareRoute(method: RequestMethod, path: string): { route: string; exact: boolean };

  /** Called as soon as the app has its adapter. */
  install(steps: Steps): void;
  /** What `main.ts` has added is in place, and Nest's body parsers, middleware and routes are to come. */
  beforeInit(): void;
  /** Nest is about to bind a middleware. */
  beforeMiddleware(): void;
  /** Nest is about to register its first route. */
  beforeRoutes(): void;
  /** Runs a middleware on every request, after those that are bound so far. */
  use(middleware: Step): void;
  /** Told of each route that we have taken over. It throws for one that cannot work. */
  mount(mount: Mount): void;

  /** Gives the request what the platform's router would have, had it matched the route itself. */
  enter(request: HttpRequest, mount: Mount, params: Readonly<Record<string, unknown>>): void;
  // These take the response of a handler or of a middleware.
  requestOf(response: unknown): HttpRequest;
  responseOf(response: unknown): HttpResponse;
  rawResponse(response: unknown): ServerResponse;
  /** A stream that fails destroys the connection, so the client cannot take half an answer for a whole one. */
  send(
    response: unknown,
    body: string | Uint8Array | Readable | undefined,
    onError: (error: unknown) => void,
  ): void;
}
