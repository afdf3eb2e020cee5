import type { DataSource, Driver, QueryRunner } from 'typeorm';
import { UnitOfWork } from '../../unit-of-work.js';
import { WaitingLine } from '../../waiting-line.js';

type SqliteDriver = Driver & { readonly databaseConnection: { readonly inTransaction: boolean } };
type Query = (...args: unknown[]) => Promise<unknown>;

const LOCK = Symbol.for('odata:sqlite-lock');

/** None for a database with a pool, whose transactions keep apart by themselves. */
export function sqliteLockOf({ options, driver }: DataSource): SqliteLock | undefined {
  if (options.type !== 'better-sqlite3') return undefined;
  return ((driver as { [LOCK]?: SqliteLock })[LOCK] ??= new SqliteLock(driver as SqliteDriver));
}

/**
 * TypeORM has one SQLite connection for all requests, so whatever runs during a transaction would see its rows and
 * share its fate. While a unit of work holds this lock, all other statements wait, the app's own included.
 */
class SqliteLock {
  private holder: { readonly unit: UnitOfWork; readonly runner: QueryRunner } | undefined;
  private runningStatements = 0;
  private readonly line = new WaitingLine();
  private readonly gated = new WeakSet<QueryRunner>();
  private readonly sharedRunner: () => QueryRunner;

  constructor(private readonly driver: SqliteDriver) {
    const create = driver.createQueryRunner.bind(driver);
    this.sharedRunner = () => this.gate(create('master'));
    driver.createQueryRunner = () => this.ownRunner() ?? this.sharedRunner();
    this.sharedRunner();
  }

  /** Takes the lock for the rest of the current unit of work. */
  async acquire(): Promise<void> {
    const unit = UnitOfWork.current;
    if (!unit) throw new Error('A transaction needs a unit of work.');
    await this.line.until(() => {
      if (this.holder) return this.holder.unit === unit;
      if (this.runningStatements > 0 || this.driver.databaseConnection.inTransaction) return false;
      this.hold(unit);
      return true;
    });
  }

  /** With a runner of its own, the unit's transaction is not one that others would take for theirs and join. */
  private hold(unit: UnitOfWork): void {
    const shared = this.sharedRunner();
    const runner = new (shared.constructor as new (driver: Driver) => QueryRunner)(this.driver);
    // Or each transaction would prepare its statements anew.
    if ('stmtCache' in shared) Object.assign(runner, { stmtCache: shared.stmtCache });
    this.holder = { unit, runner };
    unit.atEnd(() => {
      // For work that was started and not awaited.
      runner.query = shared.query.bind(shared);
      this.holder = undefined;
      this.line.advance();
    });
  }

  private ownRunner(): QueryRunner | undefined {
    return this.holder && this.holder.unit === UnitOfWork.current ? this.holder.runner : undefined;
  }

  private gate(runner: QueryRunner): QueryRunner {
    if (this.gated.has(runner)) return runner;
    this.gated.add(runner);
    const query = runner.query.bind(runner) as Query;
    (runner as { query: Query }).query = async (...args) => {
      const unit = UnitOfWork.current;
      await this.line.until(() => {
        const mayRun = !this.holder || this.holder.unit === unit;
        if (mayRun) this.runningStatements++;
        return mayRun;
      });
      try {
        return await query(...args);
      } finally {
        this.runningStatements--;
        this.line.advance();
      }
    };
    return runner;
  }
}
