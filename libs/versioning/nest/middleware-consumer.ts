import type { MiddlewareConsumer, NestModule, Type } from '@nestjs/common';
import type { ModulesContainer } from '@nestjs/core';
import { routingOf, stateOf } from '../routing/request-state.js';
import type { RouteTable, Step } from '../routing/route-table.js';
import { patch } from './patch.js';

type Apply = MiddlewareConsumer['apply'];
type Binder = ReturnType<Apply>;
type Routes = Parameters<Binder['forRoutes']>;

/**
 * Nest turns `forRoutes(Controller)` into bare paths and binds each on its own. It is only here that one can
 * still tell which controller was meant, and which paths belong together.
 */
export function wrapMiddlewareConsumers(modules: ModulesContainer, table: RouteTable): (() => void)[] {
  return [...modules.values()]
    .map((module) => module.instance as Partial<NestModule>)
    .filter((instance) => typeof instance.configure === 'function')
    .map((instance) =>
      patch<(consumer: MiddlewareConsumer) => unknown>(instance, 'configure', (configure) => (consumer) => {
        patch<Apply>(consumer, 'apply', (apply) => gated(apply, table));
        return configure(consumer);
      }),
    );
}

function gated(apply: Apply, table: RouteTable): Apply {
  return (...middleware) => {
    const excluded: Parameters<Binder['exclude']> = [];
    const binder: Binder = {
      exclude(...routes) {
        excluded.push(...routes);
        return binder;
      },
      forRoutes(...routes) {
        const count = middleware.flat().filter((one) => typeof one === 'function').length;
        const gates = routes.length > 1 || routes.some(isController) ? [gate(routes, count, table)] : [];
        return apply(...gates, ...middleware)
          .exclude(...excluded)
          .forRoutes(...routes);
      },
    };
    return binder;
  };
}

/** Stands before `count` middleware, and has them skipped if they have run or are for other controllers. */
function gate(routes: Routes, count: number, table: RouteTable): Step {
  // A route that is left to Nest can still be reached by a handler that calls `next()`.
  const isWhollyOurs = (route: Routes[number]): boolean =>
    isController(route) && !table.hasOtherRoutes(route);
  return (request, _response, next) => {
    const state = stateOf(request);
    if (!state?.decision) return next();
    const chosen = routingOf(request)?.candidate.endpoint.controller;
    const isForOthers = chosen !== undefined && !routes.includes(chosen) && routes.every(isWhollyOurs);
    if (isForOthers || state.passed?.has(routes)) state.skip = count;
    else state.passed?.add(routes);
    return next();
  };
}

function isController(route: Routes[number]): route is Type {
  return typeof route === 'function';
}
