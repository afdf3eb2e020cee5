import type { OutgoingHttpHeader, ServerResponse } from 'node:http';
import { type RequestState, setState, STATE, stateOf } from '../../routing/request-state.js';
import { type HttpResponse, RAW_REQUEST, RESPONSE } from '../messages.js';
import type { Fastify, FastifyReply } from './types.js';

const REPLY = Symbol.for('api-version:fastify-reply');

/** Middleware gets Node's request and response, and all else Fastify's wrappers. Each must lead to the other. */
export function decorateWrappers(fastify: Fastify): void {
  fastify.decorateRequest(RAW_REQUEST, {
    getter() {
      return this.raw;
    },
  });
  fastify.decorateRequest(STATE, {
    getter() {
      return stateOf(this.raw);
    },
    setter(state: RequestState) {
      setState(this.raw, state);
    },
  });
  fastify.decorateReply(RESPONSE, {
    getter() {
      return new ReplyAsResponse(this);
    },
  });
}

export function rememberReply(reply: FastifyReply): void {
  Reflect.set(reply.raw, REPLY, reply);
}

/** Takes either form of the response. */
export function replyOf(response: unknown): FastifyReply {
  return (response as { [REPLY]?: FastifyReply })[REPLY] ?? (response as FastifyReply);
}

/** A reply keeps headers of its own, which its hooks can change, and which replace those of Node's response. */
class ReplyAsResponse implements HttpResponse {
  private readonly raw: ServerResponse;

  constructor(private readonly reply: FastifyReply) {
    this.raw = reply.raw;
  }

  get statusCode(): number {
    return this.raw.statusCode;
  }

  set statusCode(status: number) {
    this.reply.code(status);
  }

  get headersSent(): boolean {
    return this.raw.headersSent;
  }

  get destroyed(): boolean {
    return this.raw.destroyed;
  }

  getHeader(name: string): OutgoingHttpHeader | undefined {
    return this.reply.getHeader(name);
  }

  hasHeader(name: string): boolean {
    return this.getHeader(name) !== undefined;
  }

  setHeader(name: string, value: OutgoingHttpHeader): this {
    this.removeHeader(name);
    this.reply.header(name, value);
    return this;
  }

  appendHeader(name: string, value: string): this {
    const earlier = this.getHeader(name);
    return this.setHeader(name, earlier === undefined ? value : [earlier, value].flat().map(String));
  }

  removeHeader(name: string): void {
    this.reply.removeHeader(name);
    if (this.raw.hasHeader(name)) this.raw.removeHeader(name);
  }

  once(event: 'close', listener: () => void): this {
    this.raw.once(event, listener);
    return this;
  }

  off(event: 'close', listener: () => void): this {
    this.raw.off(event, listener);
    return this;
  }
}
