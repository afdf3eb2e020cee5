import type { INestApplication, Type } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';

/** Starts a sample, and prints some of its URLs. */
export async function serve(
  module: Type,
  worthTrying: readonly string[],
  prepare?: (app: INestApplication) => unknown,
): Promise<void> {
  const { PORT = '3000', HOST = '127.0.0.1' } = process.env;
  if (!/^\d+$/.test(PORT)) throw new Error(`PORT must be a number, not '${PORT}'.`);
  const app = await NestFactory.create(module, { logger: ['warn', 'error'] });
  prepare?.(app);
  await app.enableShutdownHooks().listen(Number(PORT), HOST);
  const origin = await app.getUrl();
  console.log(
    ['Listening. Try:', ...worthTrying.map((path) => `  ${origin}${path.replaceAll(' ', '%20')}`)].join('\n'),
  );
}
