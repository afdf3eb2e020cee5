import { DrizzleQueryError, is, Table, View, type SQLWrapper } from 'drizzle-orm';
import type { ServiceData, TenantOptions } from '../service-data.js';
import type { Database, EntityTable, Link, Rows } from '../tables/database.js';
import { described, type QuerySource } from '../tables/described.js';
import { cannotRead } from '../tables/handler-select.js';
import { gateOf } from '../tables/sqlite-gate.js';
import { tableData, type Bridge } from '../tables/table-data.js';
import { drizzleConvention } from './drizzle-convention.js';
import { takeApart } from './drizzle-select.js';
import { tableOf } from './drizzle-tables.js';
import { kindOf, type Db, type DrizzleSession, type Select } from './internals.js';
import { leadThroughGates, sqliteTransaction } from './sqlite.js';

/** A class, and the table or view of the Drizzle schema that holds its entities. */
export type DrizzleTable = EntityTable<Table | View>;

const DIALECTS = new Map<string, Database['dialect']>([
  ['BetterSQLiteSession', 'sqlite'],
  ['NodePgSession', 'postgres'],
  ['MySql2Session', 'mariadb'],
]);

const BRIDGE: Bridge<DrizzleTable> = {
  name: 'drizzleData',
  table: {
    expected: 'a table or view of the schema',
    accepts: (table) => is(table, Table) || is(table, View),
  },
  conventions: (entries) => [drizzleConvention(new Map(entries.map(({ entity, table }) => [entity, table])))],
  open,
};

/** A service's `data` on Drizzle, with better-sqlite3, node-postgres or mysql2. */
export function drizzleData(db: object, entities: readonly DrizzleTable[]): ServiceData;
/** A service's `data` with a Drizzle database for each tenant. */
export function drizzleData<Request = unknown>(
  options: TenantOptions<object, DrizzleTable, Request>,
): ServiceData;
export function drizzleData(first: unknown, entities?: readonly DrizzleTable[]): ServiceData {
  return tableData(BRIDGE, first, entities);
}

const isSelect = (value: unknown): value is Select => /^(?:Pg|MySql|SQLite)Select$/.test(kindOf(value));

/** Lets a handler return a select, which would run by itself as soon as it is awaited. */
export function drizzleSource(query: SQLWrapper): QuerySource {
  if (isSelect(query)) return described({ kind: 'select', select: query });
  throw new TypeError('drizzleSource takes db.select().from(…), not awaited. It takes no relational query.');
}

function open(given: object): Database<DrizzleTable> {
  const db = given as Db;
  const dialect = DIALECTS.get(kindOf(db.session));
  if (!dialect || kindOf(db).endsWith('Transaction'))
    throw new TypeError('drizzleData needs a Drizzle database on better-sqlite3, node-postgres or mysql2.');
  const gate = dialect === 'sqlite' ? gateOf(db.session.client, 'drizzleData') : undefined;
  if (gate) leadThroughGates(given);
  const family = [db, ...(db.$replicas ?? [])];
  const linkOf = (session: DrizzleSession, isBound: boolean): Link => ({
    session: isBound ? session : undefined,
    query: (sql, params) => run(session, dialect, { sql, params }),
  });
  return {
    identity: db.dialect,
    dialect,
    manager: db,
    pool: linkOf(db.session, false),
    gate: gate && (() => gate),
    async transaction(work) {
      if (gate) return sqliteTransaction(db, gate, work);
      if (!('getConnection' in db.session.client || 'totalCount' in db.session.client))
        throw new Error(
          'A transaction needs a pool. On the one connection of this Drizzle database, all requests would share it.',
        );
      // MariaDB's default would go on showing a row as it was before the wait for its lock.
      return db.transaction(work, dialect === 'mariadb' ? { isolationLevel: 'read committed' } : undefined);
    },
    linkOf(manager) {
      const own = manager as Db;
      return kindOf(own).endsWith('Transaction') && own.dialect === db.dialect
        ? linkOf(own.session, true)
        : undefined;
    },
    tableOf: ({ table }) => tableOf(table, db),
    selectOf(value) {
      if (!isSelect(value)) return undefined;
      const { session } = value;
      const home = family.find((each) => each.dialect === value.dialect);
      if (!home || !session)
        throw cannotRead(
          "is of another Drizzle database than the service's 'data'",
          'Use the same for both.',
        );
      return {
        ...takeApart(value),
        link: session === db.session ? undefined : linkOf(session, session !== home.session),
      };
    },
  };
}

async function run(
  session: DrizzleSession,
  dialect: Database['dialect'],
  query: { sql: string; params: unknown[] },
): Promise<Rows> {
  try {
    const prepared = session.prepareQuery(query);
    if (dialect === 'sqlite') return prepared.all() as Rows;
    const result = await prepared.execute();
    return dialect === 'postgres' ? (result as { rows: Rows }).rows : (result as [Rows])[0];
  } catch (error) {
    throw error instanceof DrizzleQueryError ? (error.cause ?? error) : error;
  }
}
