// The little that we use of Fastify, which an app on Express has not installed.
import type { IncomingHttpHeaders, IncomingMessage, OutgoingHttpHeader, ServerResponse } from 'node:http';
import type { Readable } from 'node:stream';
import type { HttpRequest } from '../../routing/route-source.js';
import type { Next } from '../../routing/route-table.js';

export interface FastifyRequest extends HttpRequest {
  readonly raw: IncomingMessage;
  readonly routeOptions: { readonly config: { readonly isApiCatchAll?: boolean } };
  readonly is404: boolean;
  /** What is assigned is laid over the headers that were sent, and kept in `additionalHeaders`. */
  get headers(): IncomingHttpHeaders;
  set headers(overlay: IncomingHttpHeaders | undefined);
  readonly additionalHeaders?: IncomingHttpHeaders;
}

export interface FastifyReply {
  readonly raw: ServerResponse;
  readonly request: FastifyRequest;
  code(status: number): unknown;
  getHeader(name: string): OutgoingHttpHeader | undefined;
  header(name: string, value: OutgoingHttpHeader): unknown;
  removeHeader(name: string): unknown;
  send(payload?: unknown): unknown;
  callNotFound(): void;
}

export type Handler = (this: unknown, request: FastifyRequest, reply: FastifyReply) => unknown;
export type Hook = (request: FastifyRequest, reply: FastifyReply, done: Next) => void;

type RouterOptions = Readonly<
  Partial<
    Record<
      'caseSensitive' | 'ignoreTrailingSlash' | 'ignoreDuplicateSlashes' | 'useSemicolonDelimiter',
      boolean
    >
  >
>;

interface Accessor<Owner> {
  getter(this: Owner): unknown;
  setter?(this: Owner, value: never): void;
}

export interface Fastify {
  readonly initialConfig: RouterOptions & { readonly routerOptions?: RouterOptions };
  readonly supportedMethods: readonly string[];
  addHook(name: 'preValidation', hook: Hook): unknown;
  addHook(name: 'onRoute', hook: (route: { handler: Handler }) => void): unknown;
  addHook(
    name: 'preParsing',
    hook: (request: FastifyRequest, reply: FastifyReply, payload: Readable, done: Next) => void,
  ): unknown;
  addHttpMethod(method: string, options: { hasBody: boolean }): unknown;
  addConstraintStrategy(strategy: {
    name: string;
    storage(): Map<unknown, unknown>;
    deriveConstraint(request: IncomingMessage): unknown;
  }): void;
  after(step: () => void): unknown;
  decorateRequest(key: symbol, accessor: Accessor<FastifyRequest>): unknown;
  decorateReply(key: symbol, accessor: Accessor<FastifyReply>): unknown;
  hasContentTypeParser(type: string): boolean;
  hasDecorator(name: string): boolean;
  hasRoute(route: { method: string; url: string }): boolean;
  route(route: {
    method: string;
    url: string;
    handler: Handler;
    constraints: object;
    config: object;
    schema: object;
  }): unknown;
}
