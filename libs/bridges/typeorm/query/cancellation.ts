import { once } from 'node:events';
import { connect, type Socket } from 'node:net';
import type { DataSource } from 'typeorm';

// Neither way takes a connection from the pool, which the slow statements may have used up.

/** A server that has not heard by then is out of reach. */
const PATIENCE = 2000;

const CANCEL_REQUEST = 80877102;

interface PostgresClient {
  readonly host: string;
  readonly port: number;
  readonly processID: number;
  readonly secretKey: number;
  readonly connection?: { readonly stream: Socket };
}

interface MariadbConnection {
  readonly threadId: number;
  readonly config: Readonly<Record<string, unknown>>;
  readonly stream?: Socket;
  query(sql: string, done: (error: Error | null) => void): void;
  on(event: 'error', listener: (error: Error) => void): void;
  destroy(): void;
}

/** Stops the statement on a driver's connection, or failing that breaks the connection. It never fails. */
export async function cancelStatement(dataSource: DataSource, connection: unknown): Promise<void> {
  const signal = AbortSignal.timeout(PATIENCE);
  try {
    if (dataSource.options.type === 'postgres') await cancelInPostgres(connection as PostgresClient, signal);
    else await cancelInMariadb(connection as MariadbConnection, dataSource, signal);
  } catch {
    const { connection: inner, stream = inner?.stream } = connection as PostgresClient & MariadbConnection;
    stream?.destroy(new Error('The statement could not be cancelled.'));
  }
}

/** The protocol's own request, which a pooler passes on too. The server hangs up once it has acted. */
async function cancelInPostgres(
  { host, port, processID, secretKey }: PostgresClient,
  signal: AbortSignal,
): Promise<void> {
  const message = Buffer.alloc(16);
  [16, CANCEL_REQUEST, processID, secretKey].forEach((word, i) => message.writeInt32BE(word, 4 * i));
  const socket = host.startsWith('/') ? connect(`${host}/.s.PGSQL.${port}`) : connect(port, host);
  try {
    socket.resume().write(message);
    await once(socket, 'close', { signal });
  } finally {
    socket.destroy();
  }
}

async function cancelInMariadb(
  { threadId, config }: MariadbConnection,
  { driver }: DataSource,
  signal: AbortSignal,
): Promise<void> {
  const { mysql } = driver as unknown as { mysql: { createConnection(options: object): MariadbConnection } };
  const { host, port, socketPath, user, password, ssl } = config;
  const other = mysql.createConnection({ host, port, socketPath, user, password, ssl });
  try {
    await new Promise<void>((resolve, reject) => {
      signal.addEventListener('abort', reject);
      other.on('error', reject);
      other.query(`KILL QUERY ${threadId}`, (error) => {
        if (error) reject(error);
        else resolve();
      });
    });
  } finally {
    other.destroy();
  }
}
