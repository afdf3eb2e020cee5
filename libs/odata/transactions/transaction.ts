import { type DataContext, type OpenData, UnitOfWork } from '../../bridges/index.js';
import type { ODataServiceOptions, TransactionRunner } from '../odata-options.js';

/** The transaction of one request or change set: that of the service's `data`, within the app's own if it has one. */
export class Transaction {
  private readonly unit = new UnitOfWork();
  /** What the app's runner has passed to `run`. */
  private own: unknown;
  private beginning: Promise<void> | undefined;
  private readonly steps = new Set<Promise<unknown>>();
  private takesSteps = true;
  private failure: { readonly error: unknown } | undefined;

  constructor(
    private readonly option: ODataServiceOptions['transaction'],
    private readonly context: DataContext,
  ) {}

  get isRunning(): boolean {
    return this.unit.isOpen;
  }

  get dataWithin(): OpenData | undefined {
    return this.unit.session?.data;
  }

  /** What `@ODataTransaction()` gives. */
  get handle(): unknown {
    return this.own ?? this.dataWithin?.manager;
  }

  /** Commits if the work succeeds. `openData` is called only if the app's runner needs the database first. */
  run<T>(openData: () => Promise<OpenData | undefined>, work: () => Promise<T>): Promise<T> {
    const { unit, option } = this;
    return unit.run(async () => {
      if (typeof option !== 'function') return this.settle(work);
      await (await openData())?.reserve();
      return this.runByApp(option, work);
    });
  }

  /** Runs a step of the work. The database's transaction begins with the first, whose guards have then passed. */
  async join<T>(data: OpenData | undefined, step: () => Promise<T>): Promise<T> {
    if (!this.takesSteps) throw new Error('The transaction of this request has ended.');
    const running = this.unit.enter(async () => {
      await (this.beginning ??= data && this.begin(data));
      return step();
    });
    this.steps.add(running);
    return running.finally(() => this.steps.delete(running));
  }

  /** Rules out a commit, whatever the app makes of the error. */
  fail(error: unknown): void {
    this.failure ??= { error };
  }

  private async begin(data: OpenData): Promise<void> {
    this.unit.session = await data.begin(this.own);
  }

  private settle<T>(work: () => Promise<T>): Promise<T> {
    return this.unit.settle(async () => {
      const result = await work().finally(async () => {
        // An interceptor that times out answers for a step that runs on, and would write after the rollback.
        while (this.steps.size > 0) await Promise.allSettled(this.steps);
        this.takesSteps = false;
      });
      if (this.failure) throw this.failure.error;
      return result;
    });
  }

  private async runByApp<T>(runner: TransactionRunner, work: () => Promise<T>): Promise<T> {
    let outcome: Promise<T> | undefined;
    try {
      await runner((own) => {
        if (outcome)
          throw new Error("The service's 'transaction' has called run twice. A request runs once.");
        this.own = own;
        return (outcome = this.unit.enter(() => this.settle(work)));
      }, this.context);
    } finally {
      // A runner that does not wait for the work must not end the unit under it.
      await outcome?.catch(() => undefined);
    }
    if (!outcome)
      throw new Error("The service's 'transaction' must call run, and return a promise of its end.");
    // Not what the runner gives, so that one which swallows a failure cannot make it a success.
    return outcome;
  }
}
