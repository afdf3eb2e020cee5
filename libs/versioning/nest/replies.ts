import { Logger, StreamableFile } from '@nestjs/common';
import type { AbstractHttpAdapter } from '@nestjs/core';
import { Readable } from 'node:stream';
import type { ErrorWriter } from '../errors/error-writer.js';
import { addHeaders } from '../reporting/response-headers.js';
import { stateOf } from '../routing/request-state.js';
import type { Reply } from '../routing/route-source.js';
import { patch } from './patch.js';
import type { Platform } from './platform.js';

type NestReply = (response: unknown, body: unknown, ...status: [number?]) => unknown;

const WITHOUT_BODY = new Set([204, 205, 304]);
const logger = new Logger('ApiVersioning');

/** Both a handler's result and the body of an error that no filter took leave Nest through `reply`. */
export function wrapReply(adapter: AbstractHttpAdapter, platform: Platform, errors: ErrorWriter): void {
  patch<NestReply>(adapter, 'reply', (reply) => (response, body, ...given) => {
    const request = platform.requestOf(response);
    const head = platform.responseOf(response);
    const status = given[0] ?? head.statusCode;
    // Nest passes `undefined` as the status of a result, whereas a filter passes a number or nothing.
    const isResult = given.length > 0 ? given[0] === undefined : status < 400;
    const state = stateOf(request);
    const outcome = state?.decision?.outcome;

    if (isResult && state?.stage === 'handler' && outcome?.kind === 'run') {
      state.stage = 'answered';
      const presented = outcome.routing.candidate.present?.(body, request);
      if (presented) return write(platform, response, presented, request.method);
      const hasOwnType =
        body === undefined || body instanceof StreamableFile || head.hasHeader('content-type');
      if (outcome.mediaType && !hasOwnType) head.setHeader('Content-Type', outcome.mediaType);
    }

    const error = isResult ? undefined : errors.replace(body, status, request);
    if (!error) return reply(response, body, ...given);
    // These describe the answer that the handler had meant to give.
    for (const name of Object.keys(error.headers)) head.removeHeader(name);
    return write(platform, response, error, request.method);
  });
}

function write(
  platform: Platform,
  response: unknown,
  { status, headers, body = '' }: Reply,
  method: string,
): unknown {
  const head = platform.responseOf(response);
  head.statusCode = status ?? head.statusCode;
  addHeaders(head, headers);
  const mayHaveBody = !WITHOUT_BODY.has(head.statusCode);
  const sendsBody = mayHaveBody && method !== 'HEAD';
  if (typeof body === 'string' || ArrayBuffer.isView(body)) {
    if (mayHaveBody) head.setHeader('Content-Length', Buffer.byteLength(body));
    platform.send(response, sendsBody ? body : undefined, logUnlessDisconnected);
  } else {
    platform.send(
      response,
      sendsBody ? Readable.from(body, { highWaterMark: 1 }) : undefined,
      logUnlessDisconnected,
    );
    if (!sendsBody) release(body).catch(logUnlessDisconnected);
  }
  return response;
}

async function release(body: Iterable<string> | AsyncIterable<unknown>): Promise<void> {
  await (Symbol.asyncIterator in body ? body[Symbol.asyncIterator]() : body[Symbol.iterator]()).return?.();
}

function logUnlessDisconnected(error: unknown): void {
  if ((error as { code?: unknown } | undefined)?.code !== 'ERR_STREAM_PREMATURE_CLOSE') logger.error(error);
}
