import { recorded } from '../decorators/metadata.js';
import type { QueryHandler, View } from '../service/view.js';

type Handler = Pick<QueryHandler, 'controller' | 'methodName'>;

export const TAKES_TRANSACTION = 'odata:takes-transaction';

export function takesTransaction({ controller, methodName }: Handler): boolean {
  return Reflect.hasMetadata(TAKES_TRANSACTION, controller.type, methodName);
}

/** Whether a rollback undoes what the handler has written. */
export function joinsTransaction({ transaction }: Pick<View, 'transaction'>, handler: Handler): boolean {
  const method = Reflect.get(handler.controller.type.prototype as object, handler.methodName) as object;
  return (
    typeof transaction === 'function' ||
    takesTransaction(handler) ||
    recorded(method, 'builtIn') !== undefined
  );
}
