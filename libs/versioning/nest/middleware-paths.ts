import { unescape } from 'node:querystring';
import type { RequestMethod } from '@nestjs/common';
import type { AbstractHttpAdapter } from '@nestjs/core';
import { match } from 'path-to-regexp';
import { stateOf } from '../routing/request-state.js';
import type { Step } from '../routing/route-table.js';
import { patch } from './patch.js';
import type { Platform } from './platform.js';

type Bind = (path: string, middleware: Step) => unknown;
type CreateFactory = (method: RequestMethod) => Bind | Promise<Bind>;

/**
 * A source takes many spellings of one path, of which the platform's router knows a single one. So middleware
 * also runs if it is bound to the chosen endpoint's route or to an alias. The URL itself is left as it is,
 * and Nest checks `exclude()` against that alone.
 */
export function wrapMiddlewareFactory(
  adapter: AbstractHttpAdapter,
  platform: Platform,
  hasSources: () => boolean,
): () => void {
  return patch<CreateFactory>(adapter, 'createMiddlewareFactory', (create) => async (method) => {
    const bind = await create(method);
    const binding = {};
    return (path, middleware) => {
      const once = runOnce(binding, middleware);
      // Earlier middleware may have rewritten the URL.
      platform.beforeMiddleware();
      bind(path, once);
      if (hasSources()) platform.use(onOtherSpellings(platform, method, path, once));
    };
  });
}

function runOnce(binding: object, middleware: Step): Step {
  return (request, response, next) => {
    const state = stateOf(request);
    if (!state?.decision) return middleware(request, response, next);
    state.passed ??= new Set();
    if (state.passed.has(binding)) return next();
    state.passed.add(binding);
    if (!state.skip) return middleware(request, response, next);
    state.skip--;
    return next();
  };
}

function onOtherSpellings(platform: Platform, method: RequestMethod, path: string, middleware: Step): Step {
  const { route, exact } = platform.middlewareRoute(method, path);
  const { sensitive } = platform.pathOptions();
  const matcher = match(route === '/' && !exact ? '' : route, { sensitive, end: exact, decode: unescape });
  return (request, response, next) => {
    const decision = stateOf(request)?.decision;
    if (!decision?.source || decision.outcome.kind !== 'run') return next();
    const { candidate } = decision.outcome.routing;
    const alias = candidate.aliasPaths.map(matcher).find((result) => result !== false);
    const isOwnRoute = ({ path: own }: { path: string }): boolean =>
      own === route || matcher(own.replace(/\\(.)/g, '$1')) !== false;
    if (!alias && !decision.outcome.mounts.some(isOwnRoute)) return next();
    request.params = { ...(alias ?? candidate).params };
    return middleware(request, response, next);
  };
}
