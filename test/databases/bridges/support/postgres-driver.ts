import type { SqlDriver } from 'nestjs-versioned-odata/sql';
import type { Pool, PoolClient } from 'pg';

export function postgresDriver(pool: Pool): SqlDriver<PoolClient> {
  return {
    dialect: 'postgres',
    query: async (sql, parameters, client) => (await (client ?? pool).query(sql, parameters)).rows,
    async transaction(work) {
      const client = await pool.connect();
      try {
        await client.query('BEGIN');
        await work(client);
        await client.query('COMMIT');
      } catch (error) {
        await client.query('ROLLBACK');
        throw error;
      } finally {
        client.release();
      }
    },
  };
}
