import type { DataSource, QueryRunner } from 'typeorm';
import { ODataError } from '../../../edm/index.js';
import type { SqlConnection, SqliteDatabase } from '../../../sql/index.js';
import { currentRunner } from '../transactions/transaction.js';
import { cancelStatement } from './cancellation.js';
import { preparedStatementsOf } from './prepared-statements.js';

type Rows = Awaited<ReturnType<SqlConnection['execute']>>;

const DIALECTS: Readonly<Record<string, SqlConnection['dialect']>> = {
  'better-sqlite3': 'sqlite',
  postgres: 'postgres',
  mariadb: 'mariadb',
};

/** `own` is the handler's runner, which holds its transaction. Without one, a query joins that of its request. */
export function connectionOf(dataSource: DataSource, own: QueryRunner | undefined): SqlConnection {
  const runner = own ?? currentRunner(dataSource);
  const dialect = dialectOf(dataSource);
  const { databaseConnection } = dataSource.driver as { databaseConnection?: SqliteDatabase };
  return {
    dialect,
    database: dataSource,
    session: runner,
    sqlite: dialect === 'sqlite' ? databaseConnection : undefined,
    async execute(sql, parameters, onStart) {
      const used = runner ?? dataSource.createQueryRunner(dataSource.defaultReplicationModeForReads());
      let cancelling: Promise<void> | undefined;
      try {
        if (dialect !== 'sqlite') {
          const connection = (await used.connect()) as object;
          // A prepared statement that has gone stale fails, which would be the end of a transaction.
          if (!runner) preparedStatementsOf(dataSource)?.offer(connection, sql, parameters);
          onStart?.(() => {
            cancelling = cancelStatement(dataSource, connection);
          });
        }
        const rows = (await used.query(sql, parameters)) as Rows[number][];
        // A closure in pg keeps each result until a full collection of garbage, so the rows are taken out of it.
        return dialect === 'postgres' ? rows.splice(0) : rows;
      } finally {
        // A request that is still on its way would hit the connection's next statement.
        await cancelling;
        if (used !== runner) await used.release();
      }
    },
  };
}

function dialectOf({ options: { type }, driver }: DataSource): SqlConnection['dialect'] {
  // MariaDB is often reached as 'mysql'. Only its versions start at 10.
  const dialect = DIALECTS[type === 'mysql' && /^1\d\./.test(driver.version ?? '') ? 'mariadb' : type];
  if (dialect) return dialect;
  throw new ODataError(
    'NotImplemented',
    `Queries cannot run on a database of the type '${type}'. They run on better-sqlite3, PostgreSQL and MariaDB.`,
  );
}
