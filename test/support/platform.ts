import type { AbstractHttpAdapter } from '@nestjs/core';
import { ExpressAdapter } from '@nestjs/platform-express';
import { FastifyAdapter } from '@nestjs/platform-fastify';

const { TEST_PLATFORM = 'express' } = process.env;
if (!['express', 'fastify'].includes(TEST_PLATFORM))
  throw new Error(`TEST_PLATFORM is '${TEST_PLATFORM}'. Set it to 'express' or 'fastify'.`);

export const isFastify = TEST_PLATFORM === 'fastify';
export const isNest12 = process.env.TEST_NEST === '12';

export interface AppOptions {
  /** More options for Nest. */
  nest?: object;
  /** For a test of one platform's own features. */
  platform?: 'express' | 'fastify';
  trustProxy?: boolean | string;
  /** More options for Fastify. */
  fastify?: object;
}

export function createAdapter({
  platform,
  trustProxy = false,
  fastify,
}: AppOptions = {}): AbstractHttpAdapter {
  if ((platform ?? TEST_PLATFORM) === 'fastify') {
    // Express's defaults, so that one test holds for both.
    const routerOptions = { caseSensitive: false, ignoreTrailingSlash: true };
    return new FastifyAdapter({ trustProxy, forceCloseConnections: true, routerOptions, ...fastify });
  }
  const adapter = new ExpressAdapter();
  adapter.set('trust proxy', trustProxy);
  return adapter;
}

/** Fastify's wildcard has no name. */
export const WILDCARD = isFastify ? '*' : '*path';

/** What has Nest read JSON bodies, as `main.ts` spells it on the platform. */
export function useJsonParser(app: any, { limit, type }: { limit?: number; type?: string[] } = {}) {
  if (!isFastify) return app.useBodyParser('json', { limit, type });
  return app.useBodyParser(
    type ?? 'application/json',
    { bodyLimit: limit },
    (_: unknown, body: Buffer, done: any) => done(null, JSON.parse(body.toString())),
  );
}
