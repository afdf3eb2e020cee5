import { Logger, StreamableFile } from '@nestjs/common';
import type { AbstractHttpAdapter } from '@nestjs/core';
import type { ServerResponse } from 'node:http';
import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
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
    const raw = platform.rawResponse(response);
    const status = given[0] ?? raw.statusCode;
    // Nest passes `undefined` as the status of a result, whereas a filter passes a number or nothing.
    const isResult = given.length > 0 ? given[0] === undefined : status < 400;
    const state = stateOf(request);
    const outcome = state?.decision?.outcome;

    if (isResult && state?.stage === 'handler' && outcome?.kind === 'run') {
      state.stage = 'answered';
      const presented = outcome.routing.candidate.present?.(body, request);
      if (presented) return write(raw, presented, request.method);
      const hasOwnType =
        body === undefined || body instanceof StreamableFile || raw.hasHeader('content-type');
      if (outcome.mediaType && !hasOwnType) raw.setHeader('Content-Type', outcome.mediaType);
    }

    const error = isResult ? undefined : errors.replace(body, status, request);
    if (!error) return reply(response, body, ...given);
    // These describe the answer that the handler had meant to give.
    for (const name of Object.keys(error.headers)) raw.removeHeader(name);
    return write(raw, error, request.method);
  });
}

function write(
  response: ServerResponse,
  { status, headers, body = '' }: Reply,
  method: string,
): ServerResponse {
  response.statusCode = status ?? response.statusCode;
  addHeaders(response, headers);
  const mayHaveBody = !WITHOUT_BODY.has(response.statusCode);
  const sendsBody = mayHaveBody && method !== 'HEAD';
  if (typeof body === 'string' || ArrayBuffer.isView(body)) {
    if (mayHaveBody) response.setHeader('Content-Length', Buffer.byteLength(body));
    response.end(sendsBody ? body : undefined);
  } else if (sendsBody) {
    // On a failure this destroys the connection, so the client cannot take half an answer for a whole one.
    pipeline(Readable.from(body, { highWaterMark: 1 }), response).catch(logUnlessDisconnected);
  } else {
    response.end();
    release(body).catch(logUnlessDisconnected);
  }
  return response;
}

async function release(body: Iterable<string> | AsyncIterable<unknown>): Promise<void> {
  await (Symbol.asyncIterator in body ? body[Symbol.asyncIterator]() : body[Symbol.iterator]()).return?.();
}

function logUnlessDisconnected(error: unknown): void {
  if ((error as { code?: unknown } | undefined)?.code !== 'ERR_STREAM_PREMATURE_CLOSE') logger.error(error);
}
