import { applyWrite } from '../../../writes/index.js';
import { exchangeOf } from '../../pipeline/exchange.js';
import { writeOf } from '../../pipeline/write-request.js';
import { Written } from '../../pipeline/written.js';
import { GuardedSets } from './guarded-sets.js';

/** What every built-in write route does. The pipeline has begun the transaction, and makes the answer. */
export async function serveWrite(request: object): Promise<Written | undefined> {
  const exchange = exchangeOf(request);
  const { method, path, body, preconditions, doors } = writeOf(request);
  const { store, manager } = await exchange.openData();
  if (!store) throw new Error("The service's 'data' cannot write.");
  const outcome = await applyWrite(
    {
      method,
      path,
      body,
      precondition: (current) => {
        preconditions.check(current?.etag, current !== undefined, current?.type);
      },
      checkCollection: () => {
        preconditions.check(undefined, true);
      },
    },
    new GuardedSets(exchange, doors, manager),
    store,
  );
  return outcome && new Written(outcome.kind, { id: outcome.id });
}
