import { createParamDecorator, type ExecutionContext } from '@nestjs/common';
import { exchangeOf } from '../pipeline/exchange.js';
import { TAKES_TRANSACTION } from './participation.js';

const Handle = createParamDecorator(async (_: unknown, context: ExecutionContext) => {
  const exchange = exchangeOf(context.switchToHttp().getRequest());
  const { transaction, view } = exchange;
  // A set's handler is also called as its door, by reads that have no transaction.
  return transaction ? transaction.handle : view.data && (await exchange.openData()).manager;
});

/**
 * Runs a handler in the transaction of its request or change set, and gives it that transaction: the ORM's own,
 * such as TypeORM's `EntityManager`, or what the service's own `transaction` has passed to `run`.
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
