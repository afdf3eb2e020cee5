import type { DataSource, Driver, QueryRunner } from 'typeorm';
import { SqliteTurns } from '../../sqlite-turns.js';
import type { UnitOfWork } from '../../unit-of-work.js';

type SqliteDriver = Driver & { readonly databaseConnection: { readonly inTransaction: boolean } };
type Query = (...args: unknown[]) => Promise<unknown>;

const LOCK = Symbol.for('odata:sqlite-lock');

/** None for a database with a pool, whose transactions keep apart by themselves. */
export function sqliteLockOf({ options, driver }: DataSource): SqliteLock | undefined {
  if (options.type !== 'better-sqlite3') return undefined;
  return ((driver as { [LOCK]?: SqliteLock })[LOCK] ??= new SqliteLock(driver as SqliteDriver));
}

/** Makes all of TypeORM's statements take turns on SQLite's one connection, the app's own included. */
class SqliteLock {
  private readonly turns: SqliteTurns;
  private holdersRunner: QueryRunner | undefined;
  private readonly gated = new WeakSet<QueryRunner>();
  private readonly sharedRunner: () => QueryRunner;

  constructor(private readonly driver: SqliteDriver) {
    this.turns = new SqliteTurns(() => driver.databaseConnection.inTransaction);
    const create = driver.createQueryRunner.bind(driver);
    this.sharedRunner = () => this.gate(create('master'));
    driver.createQueryRunner = () => this.ownRunner() ?? this.sharedRunner();
    this.sharedRunner();
  }

  /** Takes the lock for the rest of the current unit of work. */
  acquire(): Promise<void> {
    return this.turns.acquire((unit) => {
      this.hold(unit);
    });
  }

  /** With a runner of its own, the unit's transaction is not one that others would take for theirs and join. */
  private hold(unit: UnitOfWork): void {
    const shared = this.sharedRunner();
    const runner = new (shared.constructor as new (driver: Driver) => QueryRunner)(this.driver);
    // Or each transaction would prepare its statements anew.
    if ('stmtCache' in shared) Object.assign(runner, { stmtCache: shared.stmtCache });
    this.holdersRunner = runner;
    unit.atEnd(() => {
      // For work that was started and not awaited.
      runner.query = shared.query.bind(shared);
    });
  }

  private ownRunner(): QueryRunner | undefined {
    return this.turns.isHeldByCaller ? this.holdersRunner : undefined;
  }

  private gate(runner: QueryRunner): QueryRunner {
    if (this.gated.has(runner)) return runner;
    this.gated.add(runner);
    const query = runner.query.bind(runner) as Query;
    (runner as { query: Query }).query = (...args) => this.turns.pass(() => query(...args));
    return runner;
  }
}
