import { Readable } from 'node:stream';
import { RequestMethod } from '@nestjs/common';
import type { AbstractHttpAdapter } from '@nestjs/core';
import type { Mount, Next, Step } from '../routing/route-table.js';
import { restoreHeaders, steerParser } from './fastify/bodies.js';
import { addCatchAll, checkMount, inExpressSyntax, withNamedWildcards } from './fastify/routes.js';
import type { Fastify, FastifyReply, FastifyRequest, Handler, Hook } from './fastify/types.js';
import { decorateWrappers, rememberReply, replyOf } from './fastify/wrappers.js';
import { responseOf } from './messages.js';
import { patch } from './patch.js';
import type { Platform, Steps } from './platform.js';

type ErrorHandler = (error: unknown, request: FastifyRequest, reply: FastifyReply) => unknown;

/** Fastify routes before anything runs, so we stand in front of whichever handler it has chosen. */
export function fastifyPlatform(adapter: AbstractHttpAdapter): Platform {
  const fastify = adapter.getInstance<Fastify>();
  const options = { ...fastify.initialConfig, ...fastify.initialConfig.routerOptions };
  const mounts: Mount[] = [];
  let steps: Steps;
  let handleError: ErrorHandler = (error, _, reply) => reply.send(error);

  /** Does for a step what Express would: an error, be it passed on or thrown, goes to Nest's filters. */
  function run(step: Step, reply: FastifyReply, proceed: () => unknown): unknown {
    const fail = (error: unknown): void => void handleError(error, reply.request, reply);
    let result: unknown;
    let isOver = false;
    const next: Next = (error) => {
      if (error) fail(error);
      else if (isOver) Promise.resolve().then(proceed).catch(fail);
      else result = proceed();
    };
    const running = step(reply.request, reply, next);
    isOver = true;
    if (running instanceof Promise) running.catch(fail);
    return result;
  }

  const callNotFound: Handler = (_, reply) => reply.callNotFound();
  const catchAll = preceded(callNotFound);

  const isOnCatchAll = (request: FastifyRequest): boolean =>
    request.routeOptions.config.isApiCatchAll === true;

  function preceded(handler: Handler, step?: Step): Handler {
    const wrapper: Handler = function (request, reply) {
      return run(step ?? steps.beforeRoutes, reply, () => handler.call(this, request, reply));
    };
    return Object.defineProperty(wrapper, 'name', { value: handler.name });
  }

  function onArrival(): void {
    // Only this hook of Nest's runs before CORS and middleware. It has room for one function.
    let own = Reflect.get(adapter, 'onRequestHook') as Hook | undefined;
    const hook: Hook = (request, reply, done) => {
      rememberReply(reply);
      run(steps.beforeApp, reply, () => (own ? own(request, reply, done) : done()));
    };
    patch<(hook: Hook) => void>(adapter, 'setOnRequestHook', (set) => {
      set(hook);
      return (given) => void (own = given);
    });
  }

  return {
    pathOptions: () => ({
      sensitive: options.caseSensitive !== false,
      trailing: !!options.ignoreTrailingSlash,
    }),
    pathOf({ url }) {
      const whole = /^(?:https?:\/\/[^/?#]*)?([^?#]*)/i.exec(url)?.[1] || '/';
      const path = options.useSemicolonDelimiter ? whole.replace(/;.*/, '') : whole;
      return options.ignoreDuplicateSlashes ? path.replace(/\/{2,}/g, '/') : path;
    },
    routeOf: inExpressSyntax,
    requestOf: (response) => replyOf(response).request,
    responseOf: (response) => responseOf(replyOf(response)),
    rawResponse: (response) => replyOf(response).raw,
    send(response, body, onError) {
      const reply = replyOf(response);
      if (body instanceof Readable) {
        reply.send(
          body.once('error', (error) => {
            reply.raw.destroy();
            onError(error);
          }),
        );
      } else if (body === undefined) {
        // Given nothing, the HEAD route that Fastify makes from a GET would claim a length of 0.
        reply.send(reply.request.method === 'HEAD' ? Readable.from([]) : undefined);
      } else {
        // To the type of a string, Fastify would add a charset.
        reply.send(typeof body === 'string' ? Buffer.from(body) : body);
      }
    },
    install(given) {
      steps = given;
      decorateWrappers(fastify);
      onArrival();
      fastify.addHook('preValidation', (request, _, done) => {
        restoreHeaders(request);
        done();
      });
      fastify.addHook('onRoute', (route) => {
        if (route.handler !== catchAll) route.handler = preceded(route.handler);
      });
      patch<(handler: Handler) => unknown>(adapter, 'setNotFoundHandler', (set) => (handler) => {
        fastify.addHook('preParsing', (request, reply, payload, done) => {
          run(steps.resolve, reply, () => {
            steerParser(fastify, request, payload, request.is404 || isOnCatchAll(request));
            done();
          });
        });
        fastify.after(() => addCatchAll(fastify, mounts, catchAll));
        return set(preceded(preceded(handler, steps.afterRoutes)));
      });
      patch<(handler: ErrorHandler) => unknown>(adapter, 'setErrorHandler', (set) => (handler) => {
        handleError = handler;
        return set((error, request, reply) => {
          restoreHeaders(request);
          steps.resolve(request, reply, () => void handler(error, request, reply));
        });
      });
    },
    beforeInit: () => undefined,
    beforeRoutes: () => undefined,
    beforeMiddleware() {
      adapter.use((_: unknown, response: unknown, next: Next) => {
        const reply = replyOf(response);
        steps.resolve(reply.request, reply, next);
      });
    },
    use: (step) => void adapter.use(step),
    mount(mount) {
      checkMount(mount);
      mounts.push(mount);
    },
    enter(request, { path, httpMethod }, params) {
      const rest = params['*'] as string[] | undefined;
      request.params = { ...params, ...(path.endsWith('*') && { '*': rest?.join('/') ?? '' }) };
      // Metrics and tracing name a request by this.
      const inherited = Object.getPrototypeOf(request) as object;
      const get = (): object => ({
        ...(Reflect.get(inherited, 'routeOptions', request) as object),
        method: httpMethod,
        url: path,
      });
      Object.defineProperty(request, 'routeOptions', { get, configurable: true });
    },
    middlewareRoute(method, path) {
      const exact = path.endsWith('$') || method in RequestMethod;
      return { route: withNamedWildcards(path.replace(/\$$/, '')).replace(/(?<=.)\/$/, ''), exact };
    },
  };
}
