import { readFileSync } from 'node:fs';
import pg from 'pg';

/** A meter of the microseconds that a local server's processes have run. It needs Linux. */
export async function postgresCpu(connectionString) {
  const client = new pg.Client({ connectionString });
  await client.connect();
  // What a process has used still counts after it has ended.
  const used = new Map();

  async function read() {
    const { rows } = await client.query('SELECT pid FROM pg_stat_activity WHERE pid <> pg_backend_pid()');
    for (const { pid } of rows) {
      try {
        used.set(pid, parseInt(readFileSync(`/proc/${pid}/schedstat`, 'utf8')) / 1000);
      } catch (error) {
        if (used.size === 0) throw new Error('PostgreSQL must run on this machine.', { cause: error });
      }
    }
    return [...used.values()].reduce((sum, each) => sum + each, 0);
  }
  return { read, close: () => client.end() };
}
