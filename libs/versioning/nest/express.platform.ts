import type { ServerResponse } from 'node:http';
import { RequestMethod } from '@nestjs/common';
import type { AbstractHttpAdapter } from '@nestjs/core';
import type { HttpRequest } from '../routing/route-source.js';
import type { Next, Step } from '../routing/route-table.js';
import { patch } from './patch.js';
import type { Platform } from './platform.js';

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

export function expressPlatform(adapter: AbstractHttpAdapter): Platform {
  return {
    pathOptions() {
      const { caseSensitive = false, strict = false } = adapter.getInstance<ExpressApp>().router;
      return { sensitive: caseSensitive, trailing: !strict };
    },
    pathOf: (request) => (request as ExpressRequest).baseUrl + (request as ExpressRequest).path,
    requestOf: (response) => (response as { req: HttpRequest }).req,
    rawResponse: (response) => response as ServerResponse,
    use: (step) => void adapter.use(step),
    useOnError(step) {
      adapter.use((error: unknown, request: HttpRequest, response: unknown, next: Next) =>
        step(request, response, () => next(error)),
      );
    },
    parseJson(when) {
      type Register = (prefix?: string, rawBody?: boolean) => void;
      // Any sooner, Nest would take ours for the app's JSON parser and leave out its own.
      patch<Register>(adapter, 'registerParserMiddleware', (register) => (prefix, rawBody = false) => {
        register(prefix, rawBody);
        (adapter as unknown as BodyParsing).useBodyParser('json', rawBody, { type: when });
      });
    },
    leaveBodyUnread(when) {
      const guarded = (one: unknown): unknown => {
        if (Array.isArray(one)) return one.map(guarded);
        return typeof one === 'function' && BODY_PARSERS.has(one.name) ? unless(when, one as Step) : one;
      };
      type Use = (...args: unknown[]) => unknown;
      patch<Use>(
        adapter,
        'use',
        (use) =>
          (...args) =>
            use(...args.map(guarded)),
      );
    },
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
