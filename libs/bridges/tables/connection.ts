import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import type { SqlConnection } from '../../sql/index.js';
import type { Database, Link, Rows } from './database.js';
import type { SqliteGate } from './sqlite-gate.js';

/** A statement that is still waiting for a connection cannot be cancelled yet, so that is tried again. */
const RETRY_MILLISECONDS = 200;

const PROCESS = randomUUID();
let statements = 0;

export function connectionOf(database: Database, link: Link, gate: SqliteGate | undefined): SqlConnection {
  const { dialect, identity } = database;
  const { session } = link;
  return {
    dialect,
    database: identity,
    session,
    sqlite: gate?.handle,
    execute(sql, parameters, onStart) {
      if (!gate) return cancellable(database, link, sql, parameters, onStart);
      return gate.pass(() => link.query(sql, parameters), !session);
    },
  };
}

/** An ORM hides the connection that runs a statement, so the server is asked for the one with this comment. */
async function cancellable(
  database: Database,
  link: Link,
  ...[sql, parameters, onStart]: Parameters<SqlConnection['execute']>
): Promise<Rows> {
  const comment = `/* odata ${PROCESS} ${statements++} */`;
  const state = { isRunning: true };
  async function keepCancelling(): Promise<void> {
    while (state.isRunning) {
      // If it cannot be stopped, it runs to its end.
      await cancel(database, `${comment}%`).catch(() => undefined);
      await sleep(RETRY_MILLISECONDS, undefined, { ref: false });
    }
  }
  onStart?.(() => void keepCancelling());
  try {
    return await link.query(`${comment} ${sql}`, parameters);
  } finally {
    state.isRunning = false;
  }
}

async function cancel({ dialect, pool }: Database, pattern: string): Promise<void> {
  if (dialect === 'postgres') {
    const sql =
      "SELECT pg_cancel_backend(pid) FROM pg_stat_activity WHERE state = 'active' AND query LIKE $1";
    await pool.query(sql, [pattern]);
    return;
  }
  const sql = 'SELECT CAST(query_id AS CHAR) AS id FROM information_schema.processlist WHERE info LIKE ?';
  for (const { id } of await pool.query(sql, [pattern])) await pool.query(`KILL QUERY ID ${Number(id)}`, []);
}
