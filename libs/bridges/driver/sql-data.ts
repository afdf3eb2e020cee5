import type { ServiceData, TenantOptions } from '../service-data.js';
import type { Database, NamedTable } from '../tables/database.js';
import { gateOf } from '../tables/sqlite-gate.js';
import { TABLE_NAME, tableData, type Bridge } from '../tables/table-data.js';

/** All that the library needs of a database driver. */
export interface SqlDriver<Transaction extends object = object> {
  readonly dialect: 'sqlite' | 'postgres' | 'mariadb';
  /** On SQLite, the better-sqlite3 `Database`. Functions are registered on it. */
  readonly sqlite?: object;
  /**
   * Runs a statement, in the transaction if one is given, and gives its rows by column name. Placeholders are `$1`
   * on PostgreSQL and `?` elsewhere. It throws the driver's own error.
   */
  query(
    sql: string,
    parameters: unknown[],
    transaction: Transaction | undefined,
  ): readonly object[] | Promise<readonly object[]>;
  /** Begins a transaction and passes it to `work`. It commits if that succeeds, and otherwise rolls back and throws. */
  transaction(work: (transaction: Transaction) => Promise<unknown>): Promise<unknown>;
}

const BRIDGE: Bridge<NamedTable> = { name: 'sqlData', options: ['columns'], table: TABLE_NAME, open };

/** A service's `data` on a bare driver. */
export function sqlData<Transaction extends object>(
  driver: SqlDriver<Transaction>,
  entities: readonly NamedTable[],
): ServiceData;
/** A service's `data` with a driver for each tenant. */
export function sqlData<Request = unknown>(
  options: TenantOptions<SqlDriver, NamedTable, Request>,
): ServiceData;
export function sqlData(first: unknown, entities?: readonly NamedTable[]): ServiceData {
  return tableData(BRIDGE, first, entities);
}

function open(given: object): Database<NamedTable> {
  const driver = given as SqlDriver;
  const { dialect } = driver;
  if (!['sqlite', 'postgres', 'mariadb'].includes(dialect))
    throw new TypeError("The driver of sqlData needs 'dialect': 'sqlite', 'postgres' or 'mariadb'.");
  if (typeof driver.query !== 'function' || typeof driver.transaction !== 'function')
    throw new TypeError("The driver of sqlData needs the functions 'query' and 'transaction'.");
  if (driver.sqlite && dialect !== 'sqlite')
    throw new TypeError("The 'sqlite' of the driver of sqlData is for SQLite only.");
  const gate = dialect === 'sqlite' ? gateOf(driver.sqlite, 'the driver of sqlData') : undefined;
  const linkOf = (session: object | undefined): Database['pool'] => ({
    session,
    query: (sql, parameters) =>
      driver.query(sql, parameters, session) as ReturnType<Database['pool']['query']>,
  });
  return {
    identity: driver,
    dialect,
    manager: undefined,
    pool: linkOf(undefined),
    gate: gate && (() => gate),
    transaction: (work) => driver.transaction(work),
    linkOf: (manager) => (typeof manager === 'object' && manager ? linkOf(manager) : undefined),
    tableOf: ({ table, columns = {} }) => ({
      name: table.split('.'),
      column: (path) => ({ name: Object.hasOwn(columns, path) ? (columns[path] as string) : path }),
    }),
  };
}
