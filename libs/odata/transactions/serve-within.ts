import type { Exchange } from '../pipeline/exchange.js';
import { takesTransaction } from './participation.js';

type Call = () => Promise<unknown>;

/**
 * Gives a handler the transaction that it asks for. A read stays in it until its query has run, and within a change
 * set sees what that has written. A write begins it later, since a slow body must not keep a connection.
 */
export function serveWithinTransaction(
  exchange: Exchange,
  callHandler: Call,
  serve: (callHandler: Call) => Promise<unknown>,
): Promise<unknown> {
  const takes = takesTransaction(exchange.handler);
  if (exchange.transaction || (takes && ['GET', 'HEAD'].includes(exchange.request.method)))
    return exchange.atomically(() => serve(callHandler));
  return serve(takes ? () => exchange.atomically(callHandler) : callHandler);
}
