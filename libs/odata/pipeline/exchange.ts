import type { DataContext, OpenData } from '../../bridges/index.js';
import { type EntitySet, ODataError } from '../../edm/index.js';
import { RowBudget } from '../../query/index.js';
import type { SqlLimits } from '../../sql/index.js';
import { type HttpRequest, responseOf } from '../../versioning/index.js';
import type { Visit } from '../access/doors.js';
import type { Entrance, Entrances } from '../access/entrances.js';
import { Rules } from '../policies/rules.js';
import type { QueryHandler, View } from '../service/view.js';
import { enclosingBatchOf } from '../transactions/enclosing-batch.js';
import { joinsTransaction } from '../transactions/participation.js';
import { Transaction } from '../transactions/transaction.js';
import { Pace } from './pace.js';
import type { WriteRequest } from './write-request.js';

const EXCHANGE = Symbol.for('odata:exchange');

/** One request at one of our handlers, from when its guards have passed. */
export class Exchange implements Visit {
  readonly request: HttpRequest;
  /** What `@ODataQuery()` gives. */
  ownOptions: unknown;
  /** What `@ODataEntity()` gives. */
  entity: unknown;
  write: WriteRequest | undefined;
  onStatement: SqlLimits['onStatement'];
  readonly rules: Rules;
  readonly passedDoors = new Map<EntitySet, Entrance>();
  /** A batch is one response. */
  readonly rowBudget: RowBudget;
  readonly pace = new Pace();
  private data: Promise<OpenData> | undefined;
  private ownTransaction: Transaction | undefined;

  constructor(
    readonly args: readonly unknown[],
    readonly view: View,
    public handler: QueryHandler,
    readonly rootParams: Readonly<Record<string, string>>,
    readonly entrances: Entrances,
  ) {
    this.request = args[0] as HttpRequest;
    (this.request as { [EXCHANGE]?: Exchange })[EXCHANGE] = this;
    this.rules = new Rules(
      view.model,
      view.policies,
      () => this.dataContext,
      (provider) => entrances.providerAt(provider, this.request),
    );
    this.rowBudget = enclosingBatchOf(this.request)?.rowBudget ?? new RowBudget(view.limits.maxResponseRows);
  }

  get dataContext(): DataContext {
    return { request: this.request, params: this.rootParams, apiVersion: this.view.version };
  }

  /** The service's `data`. Within `atomically`, all that it gives is bound to the transaction. */
  async openData(): Promise<OpenData> {
    const data = await this.resolveData();
    return this.transaction?.dataWithin ?? data;
  }

  /** Runs work in the request's transaction, which is that of its change set if it has one. Calls may nest. */
  async atomically<T>(work: () => Promise<T>): Promise<T> {
    const data = this.view.data && (await this.resolveData());
    const running = enclosingBatchOf(this.request)?.changeSet?.transaction ?? this.transaction;
    if (running) return running.join(data, work);
    const own = (this.ownTransaction = new Transaction(this.view.transaction, this.dataContext));
    return own.run(
      () => Promise.resolve(data),
      () => own.join(data, work),
    );
  }

  /** As `atomically` if the handler takes part in transactions. Otherwise one would only keep a connection idle. */
  transactional<T>(work: () => Promise<T>): Promise<T> {
    return joinsTransaction(this.view, this.handler) ? this.atomically(work) : work();
  }

  /** Lets the request be at another handler for a while, with the parameters of that one's route. */
  async standingIn<T>(other: QueryHandler, params: object | undefined, work: () => Promise<T>): Promise<T> {
    const { request, handler, ownOptions, entity } = this;
    const own = request.params;
    this.handler = other;
    request.params = { ...this.rootParams, ...params };
    try {
      return await work();
    } finally {
      Object.assign(this, { handler, ownOptions, entity });
      request.params = own;
    }
  }

  /** Calls `stop` when the client hangs up. A write goes on, so that its outcome does not depend on the moment. */
  onAbandoned(stop: () => void): () => void {
    const response = enclosingBatchOf(this.request)?.response ?? responseOf(this.args[1]);
    if (this.write ?? this.transaction) return () => undefined;
    if (response.destroyed) stop();
    response.once('close', stop);
    return () => response.off('close', stop);
  }

  /** The transaction that is running for this request. */
  get transaction(): Transaction | undefined {
    const transaction = enclosingBatchOf(this.request)?.changeSet?.transaction ?? this.ownTransaction;
    return transaction?.isRunning ? transaction : undefined;
  }

  /** Once a request. */
  private resolveData(): Promise<OpenData> {
    const { data } = this.view;
    if (!data)
      throw new ODataError('NotImplemented', "This request needs the service's 'data', and it has none.");
    return (this.data ??= data.open(this.dataContext).then((opened) => {
      enclosingBatchOf(this.request)?.stayWith(opened.database);
      return opened;
    }));
  }
}

export function exchangeOf(request: object): Exchange {
  const exchange = (request as { [EXCHANGE]?: Exchange })[EXCHANGE];
  if (!exchange) throw new Error('This handler was called outside an OData request.');
  return exchange;
}
