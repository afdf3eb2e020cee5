import { createParamDecorator, type ExecutionContext } from '@nestjs/common';
import { exchangeOf } from '../pipeline/exchange.js';
import { TAKES_TRANSACTION } from './participation.js';

const Handle = createParamDecorator((_: unknown, context: ExecutionContext) => {
  const { transaction } = exchangeOf(context.switchToHttp().getRequest());
  if (!transaction) throw new Error('A handler takes @ODataTransaction(), but was called outside one.');
  return transaction.handle;
});

/**
 * Runs a handler in the transaction of its request or change set, and gives it that transaction: with TypeORM an
 * `EntityManager`, or what the service's own `transaction` has passed to `run`.
 */
export function ODataTransaction(): ParameterDecorator {
  return (target, key = '', index) => {
    Reflect.defineMetadata(TAKES_TRANSACTION, true, target.constructor, key);
    Handle()(target, key, index);
    // A pipe that validates or transforms by class would make a copy of it.
    const types = Reflect.getOwnMetadata('design:paramtypes', target, key) as unknown[] | undefined;
    if (types) types[index] = Object;
  };
}
