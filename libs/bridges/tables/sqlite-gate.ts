import type { SqliteDatabase } from '../../sql/index.js';
import { UnitOfWork } from '../unit-of-work.js';
import { WaitingLine } from '../waiting-line.js';

type Run = (this: Statement, ...parameters: unknown[]) => unknown;

interface Statement {
  readonly database: object;
  readonly readonly: boolean;
  safeIntegers(isOn: boolean): Statement;
  all(parameters: unknown[]): Record<string, unknown>[];
}

/** What is used of a better-sqlite3 `Database`. */
export interface SqliteHandle extends SqliteDatabase {
  readonly open: boolean;
  readonly inTransaction: boolean;
  prepare(sql: string): Statement;
  exec(sql: string): unknown;
}

const GATE = Symbol.for('odata:sqlite-gate');
const GUARDED = Symbol.for('odata:sqlite-guarded');

/** How often to look whether a transaction that the app has begun on the bare driver has ended, in milliseconds. */
const POLLING = 5;

export function existingGateOf(handle: object | undefined): SqliteGate | undefined {
  return (handle as { [GATE]?: SqliteGate } | undefined)?.[GATE];
}

export function gateOf(handle: unknown, whose: string): SqliteGate {
  const { prepare, aggregate } = (handle ?? {}) as Partial<SqliteHandle>;
  if (typeof prepare !== 'function' || typeof aggregate !== 'function')
    throw new TypeError(`On SQLite, ${whose} needs 'sqlite', its better-sqlite3 Database.`);
  return ((handle as { [GATE]?: SqliteGate })[GATE] ??= new SqliteGate(handle as SqliteHandle));
}

/**
 * All requests share SQLite's one connection, so whatever runs during a transaction would see its rows and share
 * its fate. While a unit of work holds the gate, the statements of others wait, and a write that cannot wait fails.
 */
export class SqliteGate {
  private holder: UnitOfWork | undefined;
  private running = 0;
  private readonly line = new WaitingLine();
  private polling: NodeJS.Timeout | undefined;

  constructor(readonly handle: SqliteHandle) {
    guardStatements(Object.getPrototypeOf(handle.prepare('SELECT 1')) as Record<string | symbol, unknown>);
    const exec = handle.exec.bind(handle);
    handle.exec = (sql) => {
      this.refuseOthers();
      return exec(sql);
    };
  }

  get isHeldByCaller(): boolean {
    return this.holder !== undefined && this.holder === UnitOfWork.current;
  }

  /** Takes the gate for the rest of the current unit of work. */
  async acquire(): Promise<void> {
    const unit = UnitOfWork.current;
    if (!unit) throw new Error('A transaction needs a unit of work.');
    await this.line.until(() => {
      if (this.holder) return this.holder === unit;
      if (this.running > 0 || this.isInAppsTransaction()) return false;
      this.holder = unit;
      unit.atEnd(() => {
        this.holder = undefined;
        this.line.advance();
      });
      return true;
    });
  }

  /** Runs work when no other unit holds the gate. With `isOurs`, it also waits for a transaction of the app's. */
  async pass<T>(work: () => T | Promise<T>, isOurs = false): Promise<T> {
    const unit = UnitOfWork.current;
    const waiting = this.line.until(() => {
      const mayRun = this.holder ? this.holder === unit : !(isOurs && this.isInAppsTransaction());
      if (mayRun) this.running++;
      return mayRun;
    });
    if (waiting) await waiting;
    try {
      return await work();
    } finally {
      this.running--;
      this.line.advance();
    }
  }

  refuseOthers(): void {
    if (!this.holder || this.isHeldByCaller) return;
    throw new Error(
      "SQLite's one connection is in the transaction of another request, whose rollback would erase this write. " +
        'Take @ODataTransaction(), or await the statement of your ORM, so that it waits for its turn.',
    );
  }

  private isInAppsTransaction(): boolean {
    if (!this.handle.inTransaction) return false;
    this.polling ??= setTimeout(() => {
      this.polling = undefined;
      this.line.advance();
    }, POLLING);
    return true;
  }
}

/** On the prototype, since an app prepares its statements long before. Other databases have no gate, and pass. */
function guardStatements(prototype: Record<string | symbol, unknown>): void {
  if (prototype[GUARDED]) return;
  prototype[GUARDED] = true;
  for (const method of ['run', 'get', 'all', 'iterate']) {
    const original = prototype[method] as Run;
    prototype[method] = function (this: Statement, ...parameters: unknown[]) {
      if (!this.readonly) existingGateOf(this.database)?.refuseOthers();
      return original.apply(this, parameters);
    };
  }
}
