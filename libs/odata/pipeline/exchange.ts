import type { DataContext, OpenData } from '../../bridges/index.js';
import { ODataError } from '../../edm/index.js';
import type { HttpRequest } from '../../versioning/index.js';
import type { Visit } from '../access/doors.js';
import type { Entrances } from '../access/entrances.js';
import type { QueryHandler, View } from '../service/view.js';

const EXCHANGE = Symbol.for('odata:exchange');

/** One request at one of our handlers, from when its guards have passed. */
export class Exchange implements Visit {
  readonly request: HttpRequest;
  /** What `@ODataQuery()` gives. */
  ownOptions: unknown;
  private data: Promise<OpenData> | undefined;

  constructor(
    readonly args: readonly unknown[],
    readonly view: View,
    readonly handler: QueryHandler,

    readonly rootParams: Readonly<Record<string, string>>,
    readonly entrances: Entrances,
  ) {
    this.request = args[0] as HttpRequest;
    (this.request as { [EXCHANGE]?: Exchange })[EXCHANGE] = this;
  }

  get dataContext(): DataContext {
    return { request: this.request, params: this.rootParams, apiVersion: this.view.version };
  }

  /** Resolves the service's `data`, once a request. */
  openData(): Promise<OpenData> {
    const { data } = this.view;
    if (!data)
      throw new ODataError('NotImplemented', "This request needs the service's 'data', and it has none.");
    return (this.data ??= data.open(this.dataContext));
  }
}

export function exchangeOf(request: object): Exchange {
  const exchange = (request as { [EXCHANGE]?: Exchange })[EXCHANGE];
  if (!exchange) throw new Error('This handler was called outside an OData request.');
  return exchange;
}
