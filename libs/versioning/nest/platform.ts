import type { ServerResponse } from 'node:http';
import type { RequestMethod } from '@nestjs/common';
import type { PathOptions } from '../routing/path-pattern.js';
import type { HttpRequest } from '../routing/route-source.js';
import type { Mount, Step } from '../routing/route-table.js';

/** What differs between the HTTP servers under Nest. */
export interface Platform {
  pathOptions(): PathOptions;
  /** The path as the platform's own router sees it. */
  pathOf(request: HttpRequest): string;
  requestOf(response: unknown): HttpRequest;
  rawResponse(response: unknown): ServerResponse;
  /** Runs a step on every request, after all that is registered so far. */
  use(step: Step): void;
  /** Runs a step on every request that has failed, which then goes on to the next error handler. */
  useOnError(step: Step): void;
  /** Has these requests' bodies read as JSON too, if Nest's own body parsers are on. */
  parseJson(when: (request: HttpRequest) => boolean): void;
  /** Keeps the platform's body parsers, Nest's and the app's, away from these requests. */
  leaveBodyUnread(when: (request: HttpRequest) => Promise<boolean>): void;
  /** Gives the request what the platform's router would have, had it matched the route itself. */
  enter(request: HttpRequest, mount: Mount, params: Readonly<Record<string, unknown>>): void;
  /** How the platform reads a path to which Nest binds middleware. */
  middlewareRoute(method: RequestMethod, path: string): { route: string; exact: boolean };
}
