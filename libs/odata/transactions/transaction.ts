import { type DataContext, type OpenData, UnitOfWork } from '../../bridges/index.js';
import type { ODataServiceOptions, TransactionRunner } from '../odata-options.js';

/** The transaction of one request or change set: that of the service's `data`, within the app's own if it has one. */
export class Transaction {
  private readonly unit = new UnitOfWork();
  /** What the app's runner has passed to `run`. */
  private own: unknown;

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
      if (typeof option !== 'function') return unit.settle(work);
      await (await openData())?.reserve();
      return this.runByApp(option, work);
    });
  }

  /** Runs a step of the work. The database's transaction begins with the first, whose guards have then passed. */
  join<T>(data: OpenData | undefined, step: () => Promise<T>): Promise<T> {
    return this.unit.enter(async () => {
      if (data) this.unit.session ??= await data.begin(this.own);
      return step();
    });
  }

  private async runByApp<T>(runner: TransactionRunner, work: () => Promise<T>): Promise<T> {
    let outcome: Promise<T> | undefined;
    try {
      await runner((own) => {
        if (outcome)
          throw new Error("The service's 'transaction' has called run twice. A request runs once.");
        this.own = own;
        return (outcome = this.unit.enter(() => this.unit.settle(work)));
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
