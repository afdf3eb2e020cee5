// Packs the package, and runs the README's app from the tarball as CommonJS and as ESM, outside the checkout.
// The app must give the answer that the README shows, with no optional peer installed.
import assert from 'node:assert/strict';
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';

const manifest = JSON.parse(readFileSync('package.json', 'utf8'));
const NEST = [
  '@nestjs/common',
  '@nestjs/core',
  '@nestjs/platform-express',
  'reflect-metadata',
  'rxjs',
  '@types/node',
];
const COMPILER = {
  target: 'es2023',
  module: 'nodenext',
  strict: true,
  isolatedModules: true,
  types: ['node'],
};
const DECORATORS = { experimentalDecorators: true, emitDecoratorMetadata: true };

const readme = readFileSync('README.md', 'utf8');
const [, source] = /```ts\n(.*?)```/s.exec(readme);
const [, path, shown] = /```http\nGET (.+?)\n\n(.*?)```/s.exec(readme);

async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

function install(folder, unpacked) {
  cpSync(unpacked, join(folder, 'node_modules', manifest.name), { recursive: true });
  for (const name of [...NEST, ...Object.keys(manifest.dependencies)]) {
    const link = join(folder, 'node_modules', name);
    mkdirSync(dirname(link), { recursive: true });
    symlinkSync(resolve('node_modules', name), link, 'junction');
  }
}

async function answerOf(folder, port) {
  const app = spawn(process.execPath, ['main.js'], { cwd: folder, stdio: ['ignore', 'ignore', 'inherit'] });
  try {
    for (let tries = 0; tries < 200 && app.exitCode === null; tries++) {
      const response = await fetch(`http://127.0.0.1:${port}${path}`).catch(() => sleep(100));
      if (response) return (await response.text()).replaceAll(`127.0.0.1:${port}`, 'localhost:3000');
    }
    throw new Error("The README's app did not start.");
  } finally {
    app.kill();
  }
}

const root = mkdtempSync(join(tmpdir(), 'odata-package-'));
try {
  execFileSync('npm', ['pack', '--silent', '--pack-destination', root]);
  execFileSync('tar', ['-xzf', `${manifest.name}-${manifest.version}.tgz`], { cwd: root });
  for (const type of ['commonjs', 'module']) {
    const [folder, port] = [join(root, type), await freePort()];
    install(folder, join(root, 'package'));
    writeFileSync(join(folder, 'package.json'), JSON.stringify({ type }));
    writeFileSync(
      join(folder, 'tsconfig.json'),
      JSON.stringify({ compilerOptions: { ...COMPILER, ...DECORATORS } }),
    );
    writeFileSync(join(folder, 'main.ts'), source.replace('listen(3000)', `listen(${port}, '127.0.0.1')`));
    execFileSync(process.execPath, [resolve('node_modules/typescript/bin/tsc'), '-p', folder], {
      stdio: 'inherit',
    });
    assert.deepEqual(JSON.parse(await answerOf(folder, port)), JSON.parse(shown));
    console.log(`The README's app runs as ${type}.`);
  }
} finally {
  rmSync(root, { recursive: true, force: true });
}
