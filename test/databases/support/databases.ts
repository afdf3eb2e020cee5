import { randomUUID } from 'node:crypto';
import { DataSource, type DataSourceOptions, type Logger } from 'typeorm';

export type Kind = 'sqlite' | 'postgres' | 'mariadb';

export interface Statement {
  sql: string;
  parameters: unknown[];
}

/** `npm run test:databases` names the servers. Without them, the suites run on SQLite. */
const URLS = { postgres: process.env.POSTGRES_URL, mariadb: process.env.MARIADB_URL };

export function describeOnEachDatabase(name: string, body: (kind: Kind) => void): void {
  const servers = (['postgres', 'mariadb'] as const).filter((kind) => URLS[kind]);
  const kinds: Kind[] = servers.length > 0 ? servers : ['sqlite'];
  for (const kind of kinds) describe(`${name} on ${kind}`, () => body(kind));
}

/** A database of its own, with the tables of the entities. */
export class TestDatabase {
  /** What TypeORM's logger has seen. */
  readonly statements: Statement[] = [];
  readonly dataSource: DataSource;
  private readonly name = `test_${randomUUID().replaceAll('-', '')}`;

  constructor(
    readonly kind: Kind,
    options: Partial<DataSourceOptions>,
  ) {
    const logQuery = (sql: string, parameters: unknown[] = []) => this.statements.push({ sql, parameters });
    const ignore = () => {};
    const logger = {
      logQuery,
      logQueryError: ignore,
      logQuerySlow: ignore,
      logSchemaBuild: ignore,
      logMigration: ignore,
      log: ignore,
    } as Logger;
    const place =
      kind === 'sqlite'
        ? { type: 'better-sqlite3', database: ':memory:' }
        : { type: kind, url: new URL(this.name, URLS[kind]).href };
    this.dataSource = new DataSource({
      ...place,
      synchronize: true,
      logger,
      ...options,
    } as DataSourceOptions);
  }

  async open(): Promise<void> {
    await this.onServer(`CREATE DATABASE ${this.name} ${CREATION[this.kind]}`);
    await this.dataSource.initialize();
  }

  async close(): Promise<void> {
    if (this.dataSource.isInitialized) await this.dataSource.destroy();
    await this.onServer(`DROP DATABASE ${this.name}`);
  }

  /** Inserts values as they are, past TypeORM's own conversions. */
  async insert(table: string, rows: readonly Record<string, unknown>[]): Promise<void> {
    const { driver } = this.dataSource;
    for (let start = 0; start < rows.length; start += 500) {
      const some = rows.slice(start, start + 500);
      const names = Object.keys(some[0]!);
      const values: unknown[] = [];
      const place = (value: unknown) => driver.createParameter('', values.push(value) - 1);
      const tuples = some.map((row) => `(${names.map((name) => place(row[name])).join()})`);
      const columns = names.map((name) => driver.escape(name)).join();
      await this.dataSource.query(
        `INSERT INTO ${driver.escape(table)} (${columns}) VALUES ${tuples.join()}`,
        values,
      );
    }
  }

  /** The statements that an action sends. */
  async statementsOf(action: () => Promise<unknown>): Promise<Statement[]> {
    this.statements.length = 0;
    await action();
    return this.statements.splice(0);
  }

  private async onServer(sql: string): Promise<void> {
    if (this.kind === 'sqlite') return;
    const server = await new DataSource({ type: this.kind, url: URLS[this.kind] }).initialize();
    await server.query(sql).finally(() => server.destroy());
  }
}

/** Collations that ignore case or sort by language, as most real databases have. */
const CREATION = {
  sqlite: '',
  postgres: "TEMPLATE template0 LOCALE_PROVIDER icu ICU_LOCALE 'en-US'",
  mariadb: 'CHARACTER SET utf8mb4 COLLATE utf8mb4_unicode_ci',
};

/** Opens a database before the tests of the enclosing `describe`, and drops it after them. */
export function useDatabase(
  kind: Kind,
  options: Partial<DataSourceOptions>,
  fill?: (database: TestDatabase) => Promise<unknown>,
): TestDatabase {
  const database = new TestDatabase(kind, options);
  beforeAll(async () => {
    await database.open();
    await fill?.(database);
  });
  afterAll(() => database.close());
  return database;
}
