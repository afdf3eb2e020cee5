import type { IncomingHttpHeaders } from 'node:http';
import type { Readable } from 'node:stream';
import { parseMediaRanges } from '../../reading/media-types.js';
import { stateOf } from '../../routing/request-state.js';
import { BODY_STREAM } from '../messages.js';
import type { Fastify, FastifyRequest } from './types.js';

// Fastify chooses a parser by the headers alone, so it is shown others until that stage is over.
const AS_JSON = { 'content-type': 'application/json' };
const AS_EMPTY = {
  'content-type': undefined,
  'content-length': undefined,
  'content-encoding': undefined,
  'transfer-encoding': undefined,
};

const DISGUISE = Symbol.for('api-version:disguise');

type Disguised = FastifyRequest & {
  [DISGUISE]?: { readonly earlier: IncomingHttpHeaders | undefined };
  [BODY_STREAM]?: Readable;
};

/** `payload` is the body as the app's `preParsing` hooks have left it. */
export function steerParser(fastify: Fastify, request: Disguised, payload: Readable, isAlone: boolean): void {
  const { 'content-type': type, 'content-length': length, 'transfer-encoding': coding } = request.headers;
  if ((type ?? length ?? coding) === undefined) return;
  const overlay = overlayFor(fastify, request, isAlone);
  if (!overlay) return;
  // A hook that listens in, to keep the raw body, has set it flowing.
  if (overlay === AS_EMPTY) request[BODY_STREAM] = payload.readableFlowing ? payload.pause() : payload;
  request[DISGUISE] = { earlier: request.additionalHeaders };
  request.headers = { ...request.additionalHeaders, ...overlay };
}

export function restoreHeaders(request: Disguised): void {
  if (request[DISGUISE]) request.headers = request[DISGUISE].earlier;
  request[DISGUISE] = undefined;
}

/** `isAlone` tells that no route of the app's own could take the request. */
function overlayFor(
  fastify: Fastify,
  request: FastifyRequest,
  isAlone: boolean,
): IncomingHttpHeaders | undefined {
  const decision = stateOf(request)?.decision;
  if (!decision || decision.yields) return isAlone ? AS_EMPTY : undefined;
  if (decision.outcome.kind !== 'run') return AS_EMPTY;
  const sent = parseMediaRanges(request.headers['content-type'])[0]?.type.toLowerCase() ?? '';
  const hasParser = (): boolean => fastify.hasContentTypeParser(sent);
  if (!decision.source) return decision.hasJsonBody && !hasParser() ? AS_JSON : undefined;
  // An interceptor for uploads relies on the parser of its plugin.
  const { consumes } = decision.outcome.routing.candidate.endpoint;
  return sent === 'multipart/form-data' && consumes?.includes(sent) && hasParser() ? undefined : AS_EMPTY;
}
