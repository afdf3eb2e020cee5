import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { connect, createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';

const folder = mkdtempSync(join(tmpdir(), 'northwind-'));
process.on('exit', () => rmSync(folder, { recursive: true, force: true }));

/** A server's, or else a SQLite file. */
export const DATABASE_URL = process.env.DATABASE_URL ?? join(folder, 'northwind.db');
export const IS_SERVER = DATABASE_URL.includes('://');

/** The built sample as a process of its own, which ends with the test. */
export async function startNorthwind(test, { database = DATABASE_URL, heap } = {}) {
  const flags = heap ? [`--max-old-space-size=${heap}`] : [];
  const child = spawn(process.execPath, [...flags, 'scripts/serve.mjs', 'northwind'], {
    env: { ...process.env, PORT: '0', DATABASE_URL: database },
    stdio: ['ignore', 'pipe', 'pipe'],
  });
  let log = '';
  child.stderr.on('data', (chunk) => (log += chunk));
  const ended = once(child, 'exit');
  const kill = () => (child.kill('SIGKILL'), ended);
  test.after(kill);
  const origin = await new Promise((resolve, reject) => {
    createInterface(child.stdout).on(
      'line',
      (line) => /http:\/\/[\d.:]+/.test(line) && resolve(new URL(line.trim()).origin),
    );
    ended.then(() => reject(new Error(`The sample did not start:\n${log}`)));
  });

  async function send(path, { body, headers, ...init } = {}) {
    const content =
      body === undefined || typeof body === 'string' || Buffer.isBuffer(body) ? body : JSON.stringify(body);
    const response = await fetch(`${origin}/odata/${path}`, {
      ...init,
      body: content,
      headers: { 'content-type': 'application/json', ...headers },
    });
    const text = await response.text();
    return {
      status: response.status,
      headers: response.headers,
      text,
      json: text.startsWith('{') ? JSON.parse(text) : undefined,
    };
  }
  return { origin, send, kill, log: () => log };
}

/** Stands between the sample and the database, and can break every connection as a crash of that would. */
export async function startRelay(test) {
  const target = new URL(DATABASE_URL);
  const sockets = new Set();
  const relay = createServer((near) => {
    const far = connect(Number(target.port), target.hostname);
    for (const [from, to] of [
      [near, far],
      [far, near],
    ]) {
      sockets.add(from);
      from
        .on('error', () => {})
        .on('close', () => (sockets.delete(from), to.destroy()))
        .pipe(to);
    }
  });
  const listen = (port) => once(relay.listen(port, '127.0.0.1'), 'listening');
  await listen(0);
  const { port } = relay.address();
  const stop = () => {
    relay.close();
    for (const socket of sockets) socket.resetAndDestroy();
  };
  test.after(stop);
  return {
    url: Object.assign(new URL(target), { hostname: '127.0.0.1', port }).href,
    stop,
    resume: () => listen(port),
  };
}
