import { AsyncLocalStorage } from 'node:async_hooks';
import type { Session } from './service-data.js';

const SHARED = Symbol.for('odata:units-of-work');

/** On the global object, since the app may hold both builds of this package. */
const units = ((globalThis as { [SHARED]?: { storage: AsyncLocalStorage<UnitOfWork>; open: number } })[
  SHARED
] ??= { storage: new AsyncLocalStorage(), open: 0 });

/** Work that stands or falls together. It follows its async calls, so that a query finds its transaction. */
export class UnitOfWork {
  /** Begun by the first step that needs the database. */
  session: Session | undefined;
  private readonly endings: (() => void)[] = [];
  private hasEnded = false;

  static get current(): UnitOfWork | undefined {
    const unit = units.storage.getStore();
    return unit?.isOpen ? unit : undefined;
  }

  get isOpen(): boolean {
    return !this.hasEnded;
  }

  /** The unit's whole life. */
  async run<T>(work: () => Promise<T>): Promise<T> {
    units.open++;
    try {
      return await this.enter(work);
    } finally {
      this.hasEnded = true;
      for (const ending of this.endings) ending();
      // While it is on, every promise of the process pays for it.
      if (--units.open === 0) units.storage.disable();
    }
  }

  /** Comes back into a running unit, from code that may have lost the async context. */
  enter<T>(work: () => T): T {
    return units.storage.run(this, work);
  }

  /** Commits the session that the work has begun, or rolls it back if either fails. */
  async settle<T>(work: () => Promise<T>): Promise<T> {
    try {
      const result = await work();
      await this.session?.commit();
      return result;
    } catch (error) {
      await this.session?.rollback();
      throw error;
    } finally {
      this.session = undefined;
    }
  }

  atEnd(ending: () => void): void {
    this.endings.push(ending);
  }
}
