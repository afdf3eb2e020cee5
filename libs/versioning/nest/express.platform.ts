import type { ServerResponse } from 'node:http';
import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { RequestMethod } from '@nestjs/common';
import type { AbstractHttpAdapter } from '@nestjs/core';
import { decisionOf } from '../routing/request-state.js';
import type { HttpRequest } from '../routing/route-source.js';
import type { Next, Step } from '../routing/route-table.js';
import { before, patch } from './patch.js';
import type { Platform, Steps } from './platform.js';
import { keepMessagesQuick } from './express-messages.js';

interface ExpressApp {
  readonly router: { readonly caseSensitive?: boolean; readonly strict?: boolean };
}

interface ExpressRequest extends HttpRequest {
  readonly path: string;
  /** Where the running middleware is mounted, which `path` then lacks. */
  readonly baseUrl: string;
  route?: unknown;
}

interface BodyParsing {
  useBodyParser(parser: 'json', rawBody: boolean, options: { type(request: HttpRequest): boolean }): unknown;
}

/** The middleware of `body-parser`, which Nest too tells by name. */
const BODY_PARSERS = new Set(['jsonParser', 'urlencodedParser', 'textParser', 'rawParser']);

function unless(isSkipped: (request: HttpRequest) => Promise<boolean>, parser: Step): Step {
  const step: Step = (request, response, next) => {
    const hasBody = request.headers['content-length'] ?? request.headers['transfer-encoding'];
    if (hasBody === undefined) return parser(request, response, next);
    return isSkipped(request).then((skips) => (skips ? next() : parser(request, response, next)));
  };
  return Object.defineProperty(step, 'name', { value: parser.name });
}

function leaveBodyUnread(
  adapter: AbstractHttpAdapter,
  when: (request: HttpRequest) => Promise<boolean>,
): void {
  const guarded = (one: unknown): unknown => {
    if (Array.isArray(one)) return one.map(guarded);
    return typeof one === 'function' && BODY_PARSERS.has(one.name) ? unless(when, one as Step) : one;
  };
  patch<(...args: unknown[]) => unknown>(
    adapter,
    'use',
    (use) =>
      (...args) =>
        use(...args.map(guarded)),
  );
}

function parseJsonTypes(adapter: AbstractHttpAdapter): void {
  type Register = (prefix?: string, rawBody?: boolean) => void;
  const type = (request: HttpRequest): boolean => decisionOf(request)?.hasJsonBody === true;
  // Any sooner, Nest would take ours for the app's JSON parser and leave out its own.
  patch<Register>(adapter, 'registerParserMiddleware', (register) => (prefix, rawBody = false) => {
    register(prefix, rawBody);
    (adapter as unknown as BodyParsing).useBodyParser('json', rawBody, { type });
  });
}

/** Express runs all in the order of its registration, so each step is added at the right moment of start-up. */
export function expressPlatform(adapter: AbstractHttpAdapter): Platform {
  let steps: Steps;
  const use = (step: Step): void => void adapter.use(step);
  return {
    pathOptions() {
      const { caseSensitive = false, strict = false } = adapter.getInstance<ExpressApp>().router;
      return { sensitive: caseSensitive, trailing: !strict };
    },
    pathOf: (request) => (request as ExpressRequest).baseUrl + (request as ExpressRequest).path,
    requestOf: (response) => (response as { req: HttpRequest }).req,
    rawResponse: (response) => response as ServerResponse,
    responseOf: (response) => response as ServerResponse,
    routeOf: (path) => path,
    send(response, body, onError) {
      if (body instanceof Readable) pipeline(body, response as ServerResponse).catch(onError);
      else (response as ServerResponse).end(body);
    },
    install(given) {
      steps = given;
      keepMessagesQuick(adapter.getInstance<ExpressApp>().router);
      use(steps.beforeApp);
      parseJsonTypes(adapter);
      leaveBodyUnread(adapter, (request) => steps.isForSource(request));
      before(adapter, 'setNotFoundHandler', () => {
        use(steps.afterRoutes);
        adapter.use((error: unknown, request: HttpRequest, response: unknown, next: Next) =>
          steps.resolve(request, response, () => next(error)),
        );
      });
    },
    beforeInit: () => use(steps.resolve),
    beforeMiddleware: () => use(steps.resolve),
    beforeRoutes: () =>
      use((request, response, next) =>
        steps.resolve(request, response, () => steps.beforeRoutes(request, response, next)),
      ),
    use,
    mount: () => undefined,
    enter(request, { path, httpMethod }, params) {
      request.params = { ...params };
      // Metrics and tracing name a request by this.
      (request as ExpressRequest).route = { path, methods: { [httpMethod.toLowerCase()]: true }, stack: [] };
    },
    middlewareRoute(method, path) {
      // A path given as a bare string has no method and is a prefix, unless Nest has ended it with `$`.
      const exact = path.endsWith('$') || method in RequestMethod;
      return { route: adapter.normalizePath(path.replace(/\$$/, '')).replace(/(?<=.)\/$/, ''), exact };
    },
  };
}
