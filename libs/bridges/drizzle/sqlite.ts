import {
  SQLiteDeleteBase,
  SQLiteInsertBase,
  SQLiteSelectBase,
  SQLiteUpdateBase,
} from 'drizzle-orm/sqlite-core';
import { existingGateOf, type SqliteGate } from '../tables/sqlite-gate.js';
import type { Db, DrizzleSession } from './internals.js';

interface Builder {
  readonly session?: DrizzleSession;
  execute: (this: Builder) => Promise<unknown>;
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
