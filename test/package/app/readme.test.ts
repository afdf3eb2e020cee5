import assert from 'node:assert/strict';
import { Test } from '@nestjs/testing';
import { AppModule } from './app.module.js';

declare function test(name: string, body: () => Promise<void>, timeout: number): void;

test("the README's request gets the README's answer", async () => {
  const { path, answer } = JSON.parse(process.env.README!);
  const app = (await Test.createTestingModule({ imports: [AppModule] }).compile()).createNestApplication();
  await app.listen(0, '127.0.0.1');
  try {
    const url = await app.getUrl();
    const text = await (await fetch(url + path)).text();
    assert.deepEqual(JSON.parse(text.replaceAll(url, 'http://localhost:3000')), answer);
  } finally {
    await app.close();
  }
}, 60_000);
