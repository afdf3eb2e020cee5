import type { DataContext, OpenData } from '../../bridges/index.js';
import { ODataError } from '../../edm/index.js';
import type { HttpRequest } from '../../versioning/index.js';
import type { Visit } from '../access/doors.js';
import type { Entrances } from '../access/entrances.js';
import type { QueryHandler, View } from '../service/view.js';
import { enclosingBatchOf } from '../transactions/enclosing-batch.js';
import { joinsTransaction } from '../transactions/participation.js';
import { Transaction } from '../transactions/transaction.js';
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
