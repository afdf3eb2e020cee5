import { fork } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';

export const SAMPLE = 'build/northwind/main.js';
export const benchServer = (name) => `build/bench/bench/servers/${name}.js`;

/** A server in a process of its own, which ends with this one. NODE_FLAGS passes flags such as --cpu-prof. */
export async function startServer(script, env = {}) {
  const flags = (process.env.NODE_FLAGS ?? '').split(' ').filter(Boolean);
  const child = fork(script, {
    execArgv: ['--expose-gc', '--import', new URL('probe.mjs', import.meta.url).href, ...flags],
    env: { ...process.env, PORT: '0', ...env },
    stdio: ['ignore', 'pipe', 'inherit', 'ipc'],
  });
  const ended = once(child, 'exit');
  const origin = await new Promise((resolve, reject) => {
    createInterface(child.stdout).on('line', (line) => {
      if (/^\s*http:/.test(line)) resolve(new URL(line.trim()).origin);
    });
    ended.then(() => reject(new Error(`${script} did not start.`)));
  });

  return {
    origin,
    /** CPU in microseconds and memory in bytes. With 'collect', after a collection of garbage. */
    async usage(wish = 'usage') {
      child.send(wish);
      return (await once(child, 'message'))[0];
    },
    stop: () => (child.disconnect(), ended),
  };
}
