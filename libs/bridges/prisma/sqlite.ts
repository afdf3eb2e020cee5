import { randomUUID } from 'node:crypto';
import { existingGateOf, gateOf, type SqliteGate } from '../tables/sqlite-gate.js';
import type { AdapterFactory, Client } from './internals.js';

interface Adapter {
  readonly client: object;
}

type Method = (this: Adapter, query?: { readonly sql?: string }) => Promise<unknown>;

const ASKING = Symbol.for('odata:prisma-asking');

/** Those who ask for their adapter's database, by the statement that they have sent. */
type Asking = Map<string | undefined, object | undefined>;

/**
 * Prisma hides its adapter, which has the better-sqlite3 database. So the adapter's class is made to show that for a
 * marked statement.
 */
export async function gateBehind(client: Client, factory: AdapterFactory): Promise<SqliteGate> {
  const sample = await factory.connectToShadowDb();
  await sample.dispose();
  const asking = leadThroughGates(Object.getPrototypeOf(sample) as Record<string | symbol, unknown>);
  const sql = `SELECT '${randomUUID()}'`;
  asking.set(sql, undefined);
  try {
    await client.$queryRawUnsafe(sql);
    return gateOf(asking.get(sql), 'prismaData');
  } finally {
    asking.delete(sql);
  }
}

/** The adapter keeps transactions apart, but would run any other statement within whichever is open. */
function leadThroughGates(prototype: Record<string | symbol, unknown>): Asking {
  if (Object.hasOwn(prototype, ASKING)) return prototype[ASKING] as Asking;
  const asking: Asking = new Map();
  prototype[ASKING] = asking;
  for (const name of ['queryRaw', 'executeRaw', 'startTransaction']) {
    const original = prototype[name] as Method;
    prototype[name] = function (query) {
      if (asking.has(query?.sql)) asking.set(query?.sql, this.client);
      const gate = existingGateOf(this.client);
      return gate ? gate.pass(() => original.call(this, query)) : original.call(this, query);
    } satisfies Method;
  }
  return asking;
}
