import type { Exchange } from '../pipeline/exchange.js';
import { enclosingBatchOf, notAtomic } from './enclosing-batch.js';
import { joinsTransaction, takesTransaction } from './participation.js';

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
  const { request, view, handler } = exchange;
  const [takes, reads] = [takesTransaction(handler), ['GET', 'HEAD'].includes(request.method)];
  const changeSet = enclosingBatchOf(request)?.changeSet;
  if (!changeSet) {
    if (takes && reads) return exchange.atomically(() => serve(callHandler));
    return serve(takes ? () => exchange.atomically(callHandler) : callHandler);
  }
  // A batch looks for this before it starts, but cannot foresee all, such as middleware that rewrites a URL.
  const isRefused = changeSet.mustBeAtomic && !reads && !joinsTransaction(view, handler);
  const call = isRefused ? () => Promise.reject(notAtomic(request.method, request.url)) : callHandler;
  return exchange.atomically(() =>
    serve(call).catch((error: unknown) => {
      changeSet.transaction.fail(error);
      throw error;
    }),
  );
}
