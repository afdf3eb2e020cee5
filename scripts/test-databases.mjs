// Starts throwaway PostgreSQL and MariaDB servers from the system's programs, and runs test/databases/ on them.
// A command after `--` runs instead, once for each database, with DATABASE_URL naming a fresh, empty one.
// `--only postgres` or `--only mariadb` before that leaves the other out.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { chownSync, existsSync, mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { createServer } from 'node:net';
import { constants, tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import mysql from 'mysql2/promise';
import pg from 'pg';

const HOST = '127.0.0.1';
const DATABASE = 'odata';
const START_SECONDS = 60;

// Both get a time zone and a collation that would show in the answers if a query relied on them.
const SERVERS = [
  {
    name: 'PostgreSQL',
    variable: 'POSTGRES_URL',
    package: 'postgresql',
    url: (port) => `postgres://postgres@${HOST}:${port}/${DATABASE}`,
    install: (data) => [
      'initdb',
      '-D',
      data,
      '-U',
      'postgres',
      '-A',
      'trust',
      '-E',
      'UTF8',
      '--no-locale',
      '-N',
    ],
    serve: (data, port) => [
      ...['postgres', '-D', data, '-h', HOST, '-p', port, '-k', '', '-F'],
      ...['-c', 'timezone=Asia/Kathmandu'],
    ],
    stopSignal: 'SIGINT',
    async createDatabase(port) {
      const client = new pg.Client({ host: HOST, port, user: 'postgres', database: 'postgres' });
      await client.connect();
      await client
        .query(`CREATE DATABASE ${DATABASE} TEMPLATE template0 LOCALE_PROVIDER icu ICU_LOCALE 'en-US'`)
        .finally(() => client.end());
    },
  },
  {
    name: 'MariaDB',
    variable: 'MARIADB_URL',
    package: 'mariadb-server',
    url: (port) => `mariadb://root@${HOST}:${port}/${DATABASE}`,
    install: (data) => [
      ...['mariadb-install-db', '--no-defaults', `--datadir=${data}`, '--skip-test-db'],
      '--auth-root-authentication-method=normal',
    ],
    serve: (data, port) => [
      ...['mariadbd', '--no-defaults', `--datadir=${data}`, `--bind-address=${HOST}`, `--port=${port}`],
      ...[`--socket=${data}/socket`, '--innodb-flush-log-at-trx-commit=0', '--default-time-zone=+05:45'],
    ],
    stopSignal: 'SIGTERM',
    async createDatabase(port) {
      const connection = await mysql.createConnection({ host: HOST, port, user: 'root' });
      await connection
        .query(`CREATE DATABASE ${DATABASE} CHARACTER SET utf8mb4`)
        .finally(() => connection.end());
    },
  },
];

/** The processes that are running, each with the signal that stops it. */
const running = new Map();
const folders = [];
let stopping;

function start([program, ...args], options, stopSignal = 'SIGTERM') {
  if (stopping) throw new Error('Stopped.');
  const child = spawn(program, args.map(String), options);
  let log = '';
  for (const stream of [child.stdout, child.stderr]) {
    stream?.on('data', (chunk) => (log = (log + chunk).slice(-4000)));
  }
  const ended = once(child, 'exit')
    .then(([code]) => code ?? 1)
    .finally(() => running.delete(child));
  running.set(child, { stopSignal, ended });
  return { child, ended, log: () => log };
}

function stopAll() {
  return (stopping ??= (async () => {
    const stops = [...running].map(async ([child, { stopSignal, ended }]) => {
      child.kill(stopSignal);
      const timer = setTimeout(() => child.kill('SIGKILL'), 15_000);
      await ended.catch(() => {});
      clearTimeout(timer);
    });
    await Promise.all(stops);
  })());
}

/** Debian keeps the servers' programs off a normal user's PATH. */
function locate([program, ...args], server) {
  const versions = existsSync('/usr/lib/postgresql') ? readdirSync('/usr/lib/postgresql') : [];
  const places = [
    ...(process.env.PATH ?? '').split(delimiter),
    ...versions.sort((a, b) => b - a).map((version) => `/usr/lib/postgresql/${version}/bin`),
    '/usr/sbin',
  ];
  const path = places.map((place) => join(place, program)).find(existsSync);
  if (!path)
    throw new Error(`${program} was not found. Install ${server.name} (on Debian: ${server.package}).`);
  return [path, ...args];
}

/** Neither server agrees to run as root. */
function serverAccount() {
  if (process.getuid?.() !== 0) return undefined;
  const id = (flag) => Number(execFileSync('id', [flag, 'nobody'], { encoding: 'utf8' }));
  return { uid: id('-u'), gid: id('-g') };
}

async function freePort() {
  const listener = createServer().listen(0, HOST);
  await once(listener, 'listening');
  const { port } = listener.address();
  await once(listener.close(), 'close');
  return port;
}

async function startServer(server) {
  const folder = mkdtempSync(join(tmpdir(), 'odata-db-'));
  folders.push(folder);
  const account = serverAccount();
  if (account) chownSync(folder, account.uid, account.gid);
  const options = { ...account, cwd: folder, env: { ...process.env, TMPDIR: folder } };
  const data = join(folder, 'data');

  const installer = start(locate(server.install(data), server), options);
  if ((await installer.ended) !== 0) throw new Error(`${server.name} was not set up:\n${installer.log()}`);

  const port = await freePort();
  const daemon = start(locate(server.serve(data, port), server), options, server.stopSignal);
  for (const deadline = Date.now() + START_SECONDS * 1000; ; await sleep(100)) {
    try {
      await server.createDatabase(port);
      return { ...server, url: server.url(port) };
    } catch (error) {
      if (running.has(daemon.child) && Date.now() < deadline) continue;
      throw new Error(`${server.name} did not start: ${error.message}\n${daemon.log()}`, { cause: error });
    }
  }
}

function run(command, variables) {
  return start(command, { stdio: 'inherit', env: { ...process.env, ...variables } }).ended;
}

async function main(command, only) {
  const wanted = SERVERS.filter(({ url }) => only === undefined || url(0).startsWith(`${only}:`));
  if (wanted.length === 0) throw new Error(`--only takes postgres or mariadb, not '${only}'.`);
  const servers = await Promise.all(wanted.map(startServer));
  if (command.length === 0) {
    const jest = createRequire(import.meta.url).resolve('jest/bin/jest');
    const urls = Object.fromEntries(servers.map(({ variable, url }) => [variable, url]));
    return run([process.execPath, jest, 'test/databases/'], { TZ: 'America/St_Johns', ...urls });
  }
  let status = 0;
  for (const { name, url } of servers) {
    console.log(`On ${name}: ${command.join(' ')}`);
    const code = await run(command, { DATABASE_URL: url });
    status ||= code;
  }
  return status;
}

process.on('exit', () => {
  for (const child of running.keys()) child.kill('SIGKILL');
  for (const folder of folders) rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
});
for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) {
  process.on(signal, () => stopAll().then(() => process.exit(128 + constants.signals[signal])));
}

try {
  const args = process.argv.slice(2);
  const only = args[0] === '--only' ? args.splice(0, 2)[1] : undefined;
  process.exitCode = await main(args.slice(args[0] === '--' ? 1 : 0), only);
} catch (error) {
  if (!stopping) console.error(error.message);
  process.exitCode = 1;
} finally {
  await stopAll();
}
