import type { Class } from '../../edm/index.js';
import type { ServiceData, TenantOptions } from '../service-data.js';
import type { Database, EntityTable, Link } from '../tables/database.js';
import type { SqliteGate } from '../tables/sqlite-gate.js';
import { tableData, type Bridge } from '../tables/table-data.js';
import type { Client } from './internals.js';
import { tableOf, type Schema } from './prisma-tables.js';
import { parseSchema, type Block } from './schema.js';
import { gateBehind } from './sqlite.js';

/** A class that is named as its model, or a class with the name of its model as `table`. */
export type PrismaTable = Class | EntityTable;

const DIALECTS = new Map<unknown, Database['dialect']>([
  ['@prisma/adapter-better-sqlite3', 'sqlite'],
  ['@prisma/adapter-pg', 'postgres'],
  ['@prisma/adapter-mariadb', 'mariadb'],
]);

const BRIDGE: Bridge<EntityTable> = {
  name: 'prismaData',
  table: { expected: 'the name of a model', accepts: (table) => typeof table === 'string' },
  entryOf: (given) => (typeof given === 'function' ? { entity: given, table: given.name } : given),
  open,
};

/** A service's `data` on a Prisma 7 client. Its reads are raw queries, which go round the client's `$extends`. */
export function prismaData(client: object, entities: readonly PrismaTable[]): ServiceData;
/** A service's `data` with a Prisma client for each tenant. */
export function prismaData<Request = unknown>(
  options: TenantOptions<object, PrismaTable, Request>,
): ServiceData;
export function prismaData(first: unknown, entities?: readonly PrismaTable[]): ServiceData {
  return tableData(BRIDGE, first, entities);
}

const schemas = new WeakMap<object, Map<string, Block>>();

function open(given: object): Database<EntityTable> {
  const client = given as Client;
  const adapter = (given as Partial<Client>)._engineConfig?.adapter;
  const dialect = DIALECTS.get(adapter?.adapterName);
  if (!adapter || !dialect || !client.$connect)
    throw new TypeError(
      `prismaData needs a Prisma 7 client with one of these: ${[...DIALECTS.keys()].join(', ')}.`,
    );
  const blocks = schemas.get(client._engine) ?? parseSchema(client._engineConfig.inlineSchema);
  schemas.set(client._engine, blocks);
  const schema: Schema = {
    blocks,
    defaultSchema: dialect === 'postgres' ? (adapter.options?.schema ?? 'public') : undefined,
    hasEpochs: dialect === 'sqlite',
    omit: client._globalOmit ?? {},
  };

  let known: SqliteGate | undefined;
  // After `$disconnect()`, Prisma opens the file anew.
  const gate = async (): Promise<SqliteGate> =>
    known?.handle.open ? known : (known = await gateBehind(client, adapter));
  const linkOf = (transaction: Client | undefined): Link => ({
    session: transaction,
    async query(sql, parameters) {
      // Prisma would convert each value by the type of the first, and fails on computed bytes.
      if (dialect === 'sqlite') return (await gate()).handle.prepare(sql).safeIntegers(false).all(parameters);
      try {
        return await (transaction ?? client).$queryRawUnsafe(sql, ...parameters);
      } catch (error) {
        throw driverErrorIn(error) ?? error;
      }
    },
  });
  return {
    identity: client._engine,
    dialect,
    manager: client,
    pool: linkOf(undefined),
    gate: dialect === 'sqlite' ? gate : undefined,
    // MariaDB's default would go on showing a row as it was before the wait for its lock.
    transaction: (work) =>
      client.$transaction(
        work,
        dialect === 'mariadb' && !client._engineConfig.transactionOptions.isolationLevel
          ? { isolationLevel: 'ReadCommitted' }
          : undefined,
      ),
    linkOf(manager) {
      const own = manager as Partial<Client> | null;
      return own?._engine === client._engine && !own.$connect ? linkOf(own as Client) : undefined;
    },
    tableOf: ({ table }) => tableOf(table, schema),
  };
}

/** With the `code` and `errno` by which a dialect explains it. */
function driverErrorIn(error: unknown): Error | undefined {
  type Cause = { originalCode?: string; originalMessage?: string } | undefined;
  const { meta } = error as { meta?: { driverAdapterError?: { cause: Cause } } };
  const { originalCode: code, originalMessage } = meta?.driverAdapterError?.cause ?? {};
  return code === undefined
    ? undefined
    : Object.assign(new Error(originalMessage, { cause: error }), { code, errno: Number(code) });
}
