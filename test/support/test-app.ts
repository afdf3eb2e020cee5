import http from 'node:http';
import type { AddressInfo } from 'node:net';
import { Module, type ModuleMetadata, type Type } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import type { NestExpressApplication } from '@nestjs/platform-express';
import { type AppOptions, createAdapter } from './platform.js';

export interface Answer {
  status: number;
  headers: http.IncomingHttpHeaders;
  rawHeaders: string[];
  text: string;
  readonly json: any;
}

export interface Sent {
  method?: string;
  headers?: http.OutgoingHttpHeaders;
  body?: unknown;
}

/** A real Nest app on a loopback port. */
export class TestApp {
  private constructor(
    readonly nest: NestExpressApplication,
    readonly origin: string,
  ) {}

  /** `main` does what an app's `main.ts` would do before `listen`. */
  static async start(
    module: Type | ModuleMetadata,
    main?: (app: NestExpressApplication) => unknown,
    options: AppOptions = {},
  ) {
    const nest = await NestFactory.create<NestExpressApplication>(asModule(module), createAdapter(options), {
      logger: process.env.TEST_LOG ? ['error', 'warn'] : false,
      abortOnError: false,
      forceCloseConnections: true,
      ...options.nest,
    });
    await main?.(nest);
    await nest.listen(0, '127.0.0.1');
    return new TestApp(nest, `http://127.0.0.1:${(nest.getHttpServer().address() as AddressInfo).port}`);
  }

  /** Sends a path, or a link of this app, as written: only what HTTP cannot carry is escaped. */
  send(target: string, { method = 'GET', headers = {}, body }: Sent = {}): Promise<Answer> {
    const written = target.startsWith(this.origin) ? target.slice(this.origin.length) : target;
    if (!written.startsWith('/')) throw new Error(`Not a URL of this app: ${target}`);
    const payload =
      body === undefined || typeof body === 'string' || Buffer.isBuffer(body) ? body : JSON.stringify(body);
    const options = {
      method,
      path: written.replace(/[^!#-~]+/gu, encodeURIComponent),
      headers:
        payload === undefined
          ? headers
          : {
              'content-type': 'application/json',
              // Node frames no body of a DELETE by itself.
              ...(method === 'DELETE' && { 'content-length': Buffer.byteLength(payload) }),
              ...headers,
            },
    };
    return new Promise((resolve, reject) => {
      const request = http.request(this.origin, options, (response) => {
        response.toArray().then((chunks) => {
          const text = Buffer.concat(chunks).toString();
          resolve({
            status: response.statusCode!,
            headers: response.headers,
            rawHeaders: response.rawHeaders,
            text,
            get json() {
              return JSON.parse(text);
            },
          });
        }, reject);
      });
      request.on('error', reject).end(payload);
    });
  }

  /** The JSON body of an answer that must be 200. */
  async get(target: string, headers?: http.OutgoingHttpHeaders): Promise<any> {
    const answer = await this.send(target, { headers });
    if (answer.status !== 200) throw new Error(`${target} gave ${answer.status}: ${answer.text}`);
    return answer.json;
  }

  close(): Promise<void> {
    return this.nest.close();
  }
}

/** Starts an app before the tests of the enclosing `describe`, and closes it after them. */
export function useApp(...args: Parameters<typeof TestApp.start>): () => TestApp {
  let app: TestApp;
  beforeAll(async () => (app = await TestApp.start(...args)));
  afterAll(() => app?.close());
  return () => app;
}

/** The message with which an app refuses to start. */
export async function startUpError(...args: Parameters<typeof TestApp.start>): Promise<string> {
  const outcome = await TestApp.start(...args).catch((error: Error) => error.message);
  if (typeof outcome === 'string') return outcome;
  await outcome.close();
  throw new Error('The app started.');
}

function asModule(module: Type | ModuleMetadata): Type {
  if (typeof module === 'function') return module;
  @Module(module)
  class AppModule {}
  return AppModule;
}
