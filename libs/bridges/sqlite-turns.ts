import { UnitOfWork } from './unit-of-work.js';

const PATIENCE_SECONDS = 30;

/** How often to look whether a transaction that the app has begun by itself has ended, in milliseconds. */
const POLLING = 5;

/**
 * All requests share SQLite's one connection, so whatever runs during a transaction would see its rows and share
 * its fate. While a unit of work holds the connection, the statements of others wait, in the order in which they came.
 */
export class SqliteTurns {
  private holder: UnitOfWork | undefined;
  private running = 0;
  private readonly waiting = new Set<() => void>();
  private polling: NodeJS.Timeout | undefined;

  constructor(private readonly isInTransaction: () => boolean) {}

  get isHeldByCaller(): boolean {
    return this.holder !== undefined && this.holder === UnitOfWork.current;
  }

  get isHeldByOther(): boolean {
    return this.holder !== undefined && !this.isHeldByCaller;
  }

  /** Takes the connection for the rest of the current unit of work. `onTaken` runs once for a unit, in that step. */
  async acquire(onTaken?: (unit: UnitOfWork) => void): Promise<void> {
    const unit = UnitOfWork.current;
    if (!unit) throw new Error('A transaction needs a unit of work.');
    await this.until(() => {
      if (this.holder) return this.holder === unit;
      if (this.running > 0 || this.isInAppsTransaction()) return false;
      onTaken?.(unit);
      this.holder = unit;
      unit.atEnd(() => {
        this.holder = undefined;
        this.advance();
      });
      return true;
    });
  }

  /** Runs work when no other unit holds the connection. With `isOurs`, it also waits for a transaction of the app's. */
  async pass<T>(work: () => T | Promise<T>, isOurs = false): Promise<T> {
    const unit = UnitOfWork.current;
    const waiting = this.until(() => {
      const mayRun = this.holder ? this.holder === unit : !(isOurs && this.isInAppsTransaction());
      if (mayRun) this.running++;
      return mayRun;
    });
    if (waiting) await waiting;
    try {
      return await work();
    } finally {
      this.running--;
      this.advance();
    }
  }

  /** `tryEnter` must take what it needs in the same step in which it finds it free. */
  private until(tryEnter: () => boolean): Promise<void> | undefined {
    if (tryEnter()) return undefined;
    return new Promise((resolve, reject) => {
      const timer = setTimeout(() => {
        this.waiting.delete(attempt);
        reject(
          new Error(
            `SQLite's one connection has been in another transaction for ${PATIENCE_SECONDS} seconds. ` +
              "If the app has begun that one around this request, pass it on through the service's 'transaction'.",
          ),
        );
      }, PATIENCE_SECONDS * 1000);
      const attempt = (): void => {
        if (!tryEnter()) return;
        clearTimeout(timer);
        this.waiting.delete(attempt);
        resolve();
      };
      this.waiting.add(attempt);
    });
  }

  private advance(): void {
    for (const attempt of this.waiting) attempt();
  }

  private isInAppsTransaction(): boolean {
    if (!this.isInTransaction()) return false;
    this.polling ??= setTimeout(() => {
      this.polling = undefined;
      this.advance();
    }, POLLING);
    return true;
  }
}
