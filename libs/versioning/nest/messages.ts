import type { IncomingMessage, OutgoingHttpHeader } from 'node:http';
import type { Readable } from 'node:stream';

// Express hands on Node's own request and response. Fastify wraps them, and its wrappers have these keys.
export const RAW_REQUEST = Symbol.for('api-version:raw-request');
export const BODY_STREAM = Symbol.for('api-version:body-stream');
export const RESPONSE = Symbol.for('api-version:response');

/** The part of Node's response that works on every platform. */
export interface HttpResponse {
  statusCode: number;
  readonly headersSent: boolean;
  readonly destroyed: boolean;
  getHeader(name: string): OutgoingHttpHeader | undefined;
  hasHeader(name: string): boolean;
  setHeader(name: string, value: OutgoingHttpHeader): this;
  appendHeader(name: string, value: string): this;
  removeHeader(name: string): void;
  once(event: 'close', listener: () => void): this;
  off(event: 'close', listener: () => void): this;
}

/** Takes what Nest gives a handler or a middleware as the response. */
export function responseOf(response: unknown): HttpResponse {
  return (response as { [RESPONSE]?: HttpResponse })[RESPONSE] ?? (response as HttpResponse);
}

/** What middleware sees, and where the method can be set. */
export function rawRequestOf(request: object): IncomingMessage {
  return (request as { [RAW_REQUEST]?: IncomingMessage })[RAW_REQUEST] ?? (request as IncomingMessage);
}

export function bodyStreamOf(request: object): Readable {
  return (request as { [BODY_STREAM]?: Readable })[BODY_STREAM] ?? rawRequestOf(request);
}
