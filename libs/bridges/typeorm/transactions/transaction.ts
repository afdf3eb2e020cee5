import type { DataSource, EntityManager, QueryRunner } from 'typeorm';
import type { Session } from '../../service-data.js';
import { UnitOfWork } from '../../unit-of-work.js';
import { dataSourceOf, isMarked } from '../recognition.js';
import { explainedAtCommit } from '../store/database-errors.js';
import { sqliteLockOf } from './sqlite-lock.js';

type TypeormTransaction = Omit<Session, 'data'> & { readonly manager: EntityManager };

const leaveToTheApp = (): Promise<void> => Promise.resolve();

/** The runner of the transaction that the calling code is in, if that is on this database. */
export function currentRunner(dataSource: DataSource): QueryRunner | undefined {
  const data = UnitOfWork.current?.session?.data;
  return data?.database === dataSource ? (data.manager as EntityManager).queryRunner : undefined;
}

/** The app's own transaction. A library such as typeorm-transactional shows it as the data source's manager. */
export function joinTransaction(dataSource: DataSource, own: unknown): TypeormTransaction | undefined {
  const manager = isMarked(own, 'EntityManager') ? (own as EntityManager) : dataSource.manager;
  const joins = dataSourceOf(manager) === dataSource && manager.queryRunner?.isTransactionActive;
  return joins ? { manager, commit: leaveToTheApp, rollback: leaveToTheApp } : undefined;
}

export async function beginTransaction(dataSource: DataSource): Promise<TypeormTransaction> {
  await sqliteLockOf(dataSource)?.acquire();
  const runner = dataSource.createQueryRunner('master');
  const depth = depthOf(runner);
  const rollback = async (): Promise<void> => {
    try {
      // A handler may have left a savepoint of its own open.
      while (depthOf(runner) > depth) await runner.rollbackTransaction();
    } catch {
      // If it was a subscriber that failed, the connection's next user would get the open transaction.
      if (depth === 0) await runner.query('ROLLBACK').catch(() => undefined);
    }
    await runner.release().catch(() => undefined);
  };
  try {
    await runner.startTransaction(isolationOf(dataSource));
  } catch (error) {
    await rollback();
    throw error;
  }
  return {
    manager: runner.manager,
    rollback,
    async commit() {
      if (depthOf(runner) !== depth + 1)
        throw new Error("A handler has ended the request's transaction, or left one of its own open in it.");
      // After a failed statement that a handler has caught, PostgreSQL would take COMMIT for ROLLBACK and not say so.
      if (dataSource.options.type === 'postgres') await runner.query('SELECT 1');
      await runner.commitTransaction().catch((error: unknown) => {
        throw explainedAtCommit(error);
      });
      await runner.release();
    },
  };
}

/** MariaDB's default would go on showing a row as it was before the wait for its lock, old ETag and all. */
function isolationOf({ options }: DataSource): 'READ COMMITTED' | undefined {
  const isDefault = (options as { isolationLevel?: unknown }).isolationLevel === undefined;
  return isDefault && (options.type === 'mariadb' || options.type === 'mysql') ? 'READ COMMITTED' : undefined;
}

function depthOf(runner: QueryRunner): number {
  return (runner as unknown as { transactionDepth: number }).transactionDepth;
}
