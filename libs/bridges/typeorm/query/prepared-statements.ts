import { randomUUID } from 'node:crypto';
import type { DataSource } from 'typeorm';
import { RecentTexts } from '../../../edm/index.js';
import { isDataSource } from '../recognition.js';

/** The server keeps each one's plan until the connection ends. */
const MAX_PER_CONNECTION = 100;
const MAX_LENGTH = 16_000;
const RUNS_BEFORE_PREPARING = 5;

/** The classes of SQLSTATE for a statement that is gone, or whose columns or parameters no longer fit the tables. */
const STALE = /^(?:0A|22|26|42)/;

const KEY = Symbol.for('odata:prepared-statements');

type Holder = DataSource & { [KEY]?: PreparedStatements };

interface PostgresClient {
  query(...args: unknown[]): unknown;
}

/** Lets PostgreSQL keep the plans of the library's reads that come often. The app's own queries are left alone. */
export function prepareStatements(dataSource: DataSource): void {
  if (!isDataSource(dataSource)) throw new TypeError('prepareStatements takes a DataSource.');
  const { type } = dataSource.options;
  if (type !== 'postgres')
    throw new TypeError(`prepareStatements is for PostgreSQL, and this DataSource is of the type '${type}'.`);
  (dataSource as Holder)[KEY] ??= new PreparedStatements();
}

export function preparedStatementsOf(dataSource: DataSource): PreparedStatements | undefined {
  return (dataSource as Holder)[KEY];
}

class PreparedStatements {
  private readonly runs = new RecentTexts<{ count: number }>({ maxLength: MAX_LENGTH });
  private readonly connections = new WeakMap<object, OnConnection>();

  /** Has the client's next query with these very parameters run as a prepared one, if its text comes often. */
  offer(client: object, sql: string, parameters: unknown[]): void {
    const runs = this.runs.find(sql) ?? this.runs.keep(sql, { count: 0 });
    if (++runs.count <= RUNS_BEFORE_PREPARING) return;
    const connection = this.connections.get(client) ?? new OnConnection(client as PostgresClient);
    this.connections.set(client, connection);
    connection.offered = parameters;
  }
}

/** TypeORM cannot name a statement. It is named on its way to the driver, so loggers and subscribers still see it. */
class OnConnection {
  offered: unknown[] | undefined;
  private readonly names = new Map<string, string>();
  private left = MAX_PER_CONNECTION;
  private readonly query: PostgresClient['query'];

  constructor(client: PostgresClient) {
    this.query = client.query.bind(client);
    client.query = (...args) => {
      const [text, values] = args;
      if (!this.offered || values !== this.offered) return this.query(...args);
      this.offered = undefined;
      return this.run(text as string, values);
    };
  }

  private async run(text: string, values: unknown): Promise<unknown> {
    const name = this.names.get(text) ?? this.newName(text);
    try {
      return await this.query({ name, text, values });
    } catch (error) {
      if (name === undefined || !STALE.test(String((error as { code?: unknown }).code))) throw error;
      const result = await this.query(text, values);
      this.names.delete(text);
      return result;
    }
  }

  /** Random, since behind a pooler a name that another process has given too could run that one's statement. */
  private newName(text: string): string | undefined {
    if (this.left === 0) return undefined;
    this.left--;
    const name = `odata-${randomUUID()}`;
    this.names.set(text, name);
    return name;
  }
}
