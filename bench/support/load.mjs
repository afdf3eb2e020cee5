import { Agent, request } from 'node:http';

const CONNECTIONS = 8;
const agent = new Agent({ keepAlive: true, maxSockets: CONNECTIONS });

/** Sends a path, or `{ path, headers }`, or `{ path, body }` as a POST, and fails on any answer but a success. */
export function send(origin, sent, keepsBody = true) {
  const { path, body, headers } = typeof sent === 'string' ? { path: sent } : sent;
  const options = { agent, headers, path: encodeURI(path).replaceAll('%25', '%') };
  if (body) Object.assign(options, { method: 'POST', headers: { 'content-type': 'application/json' } });

  return new Promise((resolve, reject) => {
    const outgoing = request(origin, options, (response) => {
      const chunks = [];
      const failed = response.statusCode >= 300;
      response.on('data', (chunk) => (keepsBody || failed) && chunks.push(chunk));
      response.on('error', reject).on('end', () => {
        const text = Buffer.concat(chunks).toString();
        if (failed) reject(new Error(`${path} gave ${response.statusCode}: ${text}`));
        else resolve(text);
      });
    });
    outgoing.on('error', reject).end(body && JSON.stringify(body));
  });
}

/** Keeps a server busy for a while with the requests `make(0)`, `make(1)` and so on. */
export async function load(server, make, milliseconds, otherCpu = async () => 0) {
  const cpu = async () => (await server.usage()).cpu + (await otherCpu());
  const times = [];
  let next = 0;

  const before = await cpu();
  const start = performance.now();
  async function connection() {
    for (let sent = start; sent < start + milliseconds; sent = performance.now()) {
      await send(server.origin, make(next++), false);
      times.push(performance.now() - sent);
    }
  }
  await Promise.all(Array.from({ length: CONNECTIONS }, connection));
  const elapsed = performance.now() - start;

  return {
    count: times.length,
    cpu: ((await cpu()) - before) / times.length,
    rate: (1000 * times.length) / elapsed,
    p99: times.sort((a, b) => a - b)[Math.floor(0.99 * times.length)],
    memory: (await server.usage()).rss,
  };
}

/**
 * V8 optimizes a function that runs once a request only after thousands of them, and drops that code again in a
 * process that idles. So the sides, each a server and its requests, take turns until each has had enough.
 */
export async function warmUp(sides, requests = 12_000) {
  const { WARM_UP_MS = 40_000 } = process.env;
  const end = performance.now() + Number(WARM_UP_MS);
  const left = sides.map(() => requests);
  while (Math.max(...left) > 0 && performance.now() < end)
    for (const [i, [server, make]] of sides.entries())
      left[i] -= (await load(server, make, Math.min(left[i] > 0 ? 400 : 40, Number(WARM_UP_MS)))).count;
}
