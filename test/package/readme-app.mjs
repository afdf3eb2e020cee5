import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { CHECKOUT, tool } from './programs.mjs';

const text = readFileSync(join(CHECKOUT, 'README.md'), 'utf8');
const [, source] = /```ts\n(.*?)```/s.exec(text);
const [, path, shown] = /```http\nGET (.+?)\n\n(.*?)```/s.exec(text);

/** The request that the README shows, and its answer. */
export const readme = { path, answer: JSON.parse(shown) };

const compilerOptions = {
  target: 'es2023',
  module: 'nodenext',
  strict: true,
  isolatedModules: true,
  declaration: true,
  experimentalDecorators: true,
  emitDecoratorMetadata: true,
  types: ['node'],
  rootDir: 'src',
  outDir: 'dist',
};

/** The README's app is `main.ts`, on a port of our choice. Without its last line, it is `app.module.ts`. */
export function writeApp(app, type) {
  cpSync(join(import.meta.dirname, 'app'), join(app, 'src'), { recursive: true });
  const files = {
    'package.json': JSON.stringify({ private: true, type }),
    'tsconfig.json': JSON.stringify({ compilerOptions }),
    'src/main.ts': source.replace('listen(3000)', "listen(process.argv[2], '127.0.0.1')"),
    'src/app.module.ts': source.replace(/^.*listen\(3000\).*$/m, 'export { AppModule };'),
  };
  for (const [name, content] of Object.entries(files)) writeFileSync(join(app, name), content);
}

export const compile = (app) => tool('tsc', ['-p', app]);

async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

export async function answerOf(app) {
  const port = await freePort();
  const server = spawn(process.execPath, ['dist/main.js', port], {
    cwd: app,
    stdio: ['ignore', 'ignore', 'inherit'],
  });
  try {
    for (let tries = 0; tries < 600 && server.exitCode === null; tries++) {
      const response = await fetch(`http://127.0.0.1:${port}${path}`).catch(() => sleep(100));
      if (response)
        return JSON.parse((await response.text()).replaceAll(`127.0.0.1:${port}`, 'localhost:3000'));
    }
    throw new Error("The README's app did not start.");
  } finally {
    server.kill();
  }
}
