import {
  CompiledQuery,
  Kysely,
  MysqlAdapter,
  PostgresAdapter,
  sql,
  SqliteAdapter,
  type ColumnNode,
  type ConnectionProvider,
  type DatabaseConnection,
  type KyselyPlugin,
  type ReferenceNode,
  type SelectQueryBuilder,
  type TableNode,
} from 'kysely';
import type { ServiceData, TenantOptions } from '../service-data.js';
import type { Database, Link, NamedTable } from '../tables/database.js';
import { cannotRead } from '../tables/handler-select.js';
import { gateOf, type SqliteGate } from '../tables/sqlite-gate.js';
import { checkKeys, TABLE_NAME, tableData, type Bridge } from '../tables/table-data.js';
import { runnerOf, type Runner } from './internals.js';
import { nameOfTable, takeApart } from './kysely-select.js';
import { refuseRowPlugins } from './plugins.js';

type Tables = Record<string, Record<string, unknown>>;
type Db = Kysely<Tables>;

/** A Kysely instance. On SQLite it comes with its better-sqlite3 `Database`, which Kysely keeps to itself. */
export type KyselyDatabase<DB> = Kysely<DB> | { readonly db: Kysely<DB>; readonly sqlite: object };

const BRIDGE: Bridge<NamedTable> = {
  name: 'kyselyData',
  options: ['columns'],
  table: TABLE_NAME,
  identify: (given) => (given as { db?: object }).db ?? given,
  open,
};

/** A service's `data` on Kysely. Tables and columns are named as in its queries, before any plugin. */
export function kyselyData<DB>(database: KyselyDatabase<DB>, entities: readonly NamedTable[]): ServiceData;
/** A service's `data` with a Kysely instance for each tenant. */
export function kyselyData<DB, Request = unknown>(
  options: TenantOptions<KyselyDatabase<DB>, NamedTable, Request>,
): ServiceData;
export function kyselyData(first: unknown, entities?: readonly NamedTable[]): ServiceData {
  return tableData(BRIDGE, first, entities);
}

const probe = (db: Db): Runner | undefined => runnerOf(db.selectNoFrom(sql.lit(1).as('one')));

function open(given: object): Database<NamedTable> {
  const { db = given as Db, sqlite } = given as { db?: Db; sqlite?: unknown };
  if (db !== given) checkKeys(given, ['db', 'sqlite'], 'The database of kyselyData');
  const root = db instanceof Kysely ? probe(db) : undefined;
  if (!root || root.isSession)
    throw new TypeError('kyselyData needs a Kysely instance that is no transaction.');
  const { adapter } = root.executor;
  const dialect = dialectOf(adapter);
  if (sqlite && dialect !== 'sqlite')
    throw new TypeError("The option 'sqlite' of kyselyData is for SQLite only.");
  const gate = dialect === 'sqlite' ? gateOf(sqlite, 'kyselyData({ db, sqlite }, …)') : undefined;
  if (gate) leadThrough(gate, root.provider);

  const columnNames = new Map<string, string>();
  const columnName = (name: string): string => {
    const known = columnNames.get(name) ?? storedColumnName(db, name);
    columnNames.set(name, known);
    return known;
  };
  return {
    identity: adapter,
    dialect,
    manager: db,
    pool: linkOf(root),
    gate: gate && (() => gate),
    transaction(work) {
      // MariaDB's default would go on showing a row as it was before the wait for its lock.
      const builder = db.transaction();
      return (dialect === 'mariadb' ? builder.setIsolationLevel('read committed') : builder).execute(work);
    },
    linkOf(manager) {
      const runner = manager instanceof Kysely && manager.isTransaction ? probe(manager as Db) : undefined;
      return runner?.executor.adapter === adapter ? linkOf(runner) : undefined;
    },
    tableOf: ({ table, columns = {} }) => ({
      name: nameOfTable(db.selectFrom(table).toOperationNode().from?.froms[0] as TableNode),
      column: (path) => ({
        name: columnName(Object.hasOwn(columns, path) ? (columns[path] as string) : path),
      }),
    }),
    selectAll: ({ table }, manager) =>
      (manager === db ? db : withPlugins(manager as Db, root.executor.plugins)).selectFrom(table).selectAll(),
    selectOf(value) {
      if (!('isSelectQueryBuilder' in (value as object))) return undefined;
      const select = value as SelectQueryBuilder<Tables, string, unknown>;
      const node = select.toOperationNode();
      const runner = runnerOf(select);
      if (!runner) throw cannotRead('belongs to a transaction that has ended', 'Take @ODataTransaction().');
      if (runner.executor.adapter !== adapter)
        throw cannotRead("is of another Kysely instance than the service's 'data'", 'Use the same for both.');
      return {
        ...takeApart(node, runner.executor),
        link: runner.isSession ? linkOf(runner) : undefined,
        check: () => refuseRowPlugins(runner),
        namesOf: (path, column) => [columnName(path), column ?? []].flat(),
      };
    },
  };
}

/** A plugin may narrow every query, as by a tenant, and the app may have begun its transaction without it. */
function withPlugins(db: Db, plugins: readonly KyselyPlugin[]): Db {
  const own = probe(db)?.executor.plugins ?? [];
  if (plugins.every((plugin) => own.includes(plugin))) return db;
  const all = new Set([...plugins, ...own]);
  return [...all].reduce((each, plugin) => each.withPlugin(plugin), db.withoutPlugins());
}

function dialectOf(adapter: object): Database['dialect'] {
  if (adapter instanceof SqliteAdapter) return 'sqlite';
  if (adapter instanceof PostgresAdapter) return 'postgres';
  if (adapter instanceof MysqlAdapter) return 'mariadb';
  throw new TypeError(
    'kyselyData runs on the dialects of SQLite, PostgreSQL and MySQL, the last with MariaDB.',
  );
}

/** As the instance's plugins spell it. A path has no column of its own name. */
function storedColumnName(db: Db, name: string): string {
  if (name.includes('.')) return name;
  const { selection } = db.selectFrom('t').select(name).toOperationNode().selections?.[0] ?? {};
  return ((selection as ReferenceNode).column as ColumnNode).column.name;
}

function linkOf({ provider, isSession }: Runner): Link {
  return {
    session: isSession ? provider : undefined,
    query: (text, parameters) =>
      provider.provideConnection(async (connection) => {
        const result = await connection.executeQuery<Tables[string]>(CompiledQuery.raw(text, parameters));
        return result.rows;
      }),
  };
}

/** Kysely's own lock is not re-entrant: a guard that reads during a change set would wait for ever. */
function leadThrough(gate: SqliteGate, provider: ConnectionProvider): void {
  if (Object.hasOwn(provider, 'provideConnection')) return;
  const prototype = Object.getPrototypeOf(provider) as ConnectionProvider;
  const original = Reflect.get(prototype, 'provideConnection');
  let only: DatabaseConnection | undefined;
  provider.provideConnection = <T>(consumer: (connection: DatabaseConnection) => Promise<T>): Promise<T> => {
    // `runnerOf` is looking.
    if (prototype.provideConnection !== original)
      return prototype.provideConnection.call(provider, consumer) as Promise<T>;
    if (only && gate.isHeldByCaller) return consumer(only);
    return gate.pass(
      () => original.call(provider, (connection) => consumer((only = connection))) as Promise<T>,
    );
  };
}
