import { MetadataScanner } from '@nestjs/core';
import { memoized } from '../../edm/index.js';
import { recorded } from '../decorators/metadata.js';
import { nameOf, type QueryHandler, type View } from '../service/view.js';

type Handler = Pick<QueryHandler, 'controller' | 'methodName'>;

export const TAKES_TRANSACTION = 'odata:takes-transaction';

export const takesTransaction = memoized(({ controller, methodName }: Handler): boolean =>
  Reflect.hasMetadata(TAKES_TRANSACTION, controller.type, methodName),
);

/** Whether a rollback undoes what the handler has written. */
export function joinsTransaction({ transaction }: Pick<View, 'transaction'>, handler: Handler): boolean {
  const method = Reflect.get(handler.controller.type.prototype as object, handler.methodName) as object;
  return (
    typeof transaction === 'function' ||
    takesTransaction(handler) ||
    recorded(method, 'builtIn') !== undefined
  );
}

export function checkTransaction(
  handler: Handler,
  { data, transaction }: Partial<Pick<View, 'data' | 'transaction'>>,
  service: string,
): void {
  if (!takesTransaction(handler) || data || typeof transaction === 'function') return;
  throw new Error(
    `${nameOf(handler)} takes @ODataTransaction(), but the service '${service}' has none. Give it 'data', or a function as its 'transaction'.`,
  );
}

/** A plain controller belongs to no service, and so has no transaction. */
export function refuseTransactions(controller: Handler['controller']): void {
  const methodName = new MetadataScanner()
    .getAllMethodNames(controller.type.prototype as object)
    .find((name) => takesTransaction({ controller, methodName: name }));
  if (methodName === undefined) return;
  throw new Error(
    `${nameOf({ controller, methodName })} takes @ODataTransaction(), so its class needs @ODataController().`,
  );
}
