import { Module, type ModuleMetadata } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import type { NestExpressApplication } from '@nestjs/platform-express';
import { keepMessagesQuick } from '../../libs/versioning/nest/express-messages.js';

/** Starts an app and prints its origin, as a sample does. */
export async function listen(metadata: ModuleMetadata): Promise<void> {
  @Module(metadata)
  class AppModule {}

  const app = await NestFactory.create<NestExpressApplication>(AppModule, { logger: ['error'] });
  // Express would hash every body, which the library does not do either.
  app.set('etag', false);
  // The module does this for every route of an app. It has nothing to do with OData, so a baseline can have it too.
  if (process.env.TUNED) keepMessagesQuick(app.getHttpAdapter().getInstance().router);
  await app.listen(0, '127.0.0.1');
  console.log(await app.getUrl());
}
