import {
  SQLiteDeleteBase,
  SQLiteInsertBase,
  SQLiteSelectBase,
  SQLiteSession,
  SQLiteUpdateBase,
} from 'drizzle-orm/sqlite-core';
import { existingGateOf, type SqliteGate } from '../tables/sqlite-gate.js';
import type { Db, DrizzleSession } from './internals.js';

interface Builder {
  readonly session?: DrizzleSession;
  execute: (this: Builder) => Promise<unknown>;
}

interface Counter {
  readonly client?: object;
  count: (this: Counter, query: unknown) => Promise<unknown>;
}

const LED = Symbol.for('odata:drizzle-waits');

/** Makes a statement that is awaited wait for the gate of its database. One that has no gate runs as before. */
export function leadThroughGates({
  query,
}: {
  readonly query?: Record<string, { findMany(): object }>;
}): void {
  const relational = Object.values(query ?? {})
    .slice(0, 1)
    .map((table) => Object.getPrototypeOf(table.findMany()) as object);
  const builders = [SQLiteSelectBase, SQLiteInsertBase, SQLiteUpdateBase, SQLiteDeleteBase].map(
    ({ prototype }): object => prototype,
  );
  for (const prototype of [...builders, ...relational] as Builder[]) {
    if (Object.hasOwn(prototype, LED)) continue;
    const { execute } = prototype;
    Object.assign(prototype, { [LED]: true });
    prototype.execute = function () {
      const gate = existingGateOf(this.session?.client);
      return gate ? gate.pass(() => execute.call(this)) : execute.call(this);
    };
  }
  leadCounts(SQLiteSession.prototype as unknown as Counter);
}

/** `db.$count` has no builder that executes. */
function leadCounts(prototype: Counter): void {
  if (Object.hasOwn(prototype, LED)) return;
  const { count } = prototype;
  Object.assign(prototype, { [LED]: true });
  prototype.count = function (query) {
    const gate = existingGateOf(this.client);
    return gate ? gate.pass(() => count.call(this, query)) : count.call(this, query);
  };
}

/** Drizzle's own transactions on better-sqlite3 are synchronous, and a request is not. */
export async function sqliteTransaction(
  db: Db,
  { handle }: SqliteGate,
  work: (transaction: Db) => Promise<void>,
): Promise<void> {
  // It is bound to nothing but the one connection.
  const [transaction] = db.transaction((each) => [each] as const);
  handle.exec('BEGIN');
  try {
    await work(transaction);
    handle.exec('COMMIT');
  } finally {
    if (handle.inTransaction) handle.exec('ROLLBACK');
  }
}
