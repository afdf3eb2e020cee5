import { createParamDecorator, type ExecutionContext } from '@nestjs/common';
import { checks, checkSettings } from '../../query/index.js';
import { exchangeOf } from '../pipeline/exchange.js';
import { record, recorded } from './metadata.js';

/** The options of `@ODataEntity()`. */
export interface ODataEntityOptions {
  /** Lets a PUT or PATCH of an entity that is not found through, with `undefined`, so that it can upsert. */
  readonly optional?: boolean;
}

const Entity = createParamDecorator(
  (_: unknown, context: ExecutionContext) => exchangeOf(context.switchToHttp().getRequest()).entity,
);

/** Gives a handler the entity that its path addresses, or whose property or operation that is. */
export function ODataEntity(options: ODataEntityOptions = {}): ParameterDecorator {
  checkSettings(options, { optional: checks.boolean }, '@ODataEntity');
  return (target, key = '', index) => {
    const { constructor } = target;
    record(constructor, 'entityParameters', {
      ...recorded(constructor, 'entityParameters'),
      [key]: { index, ...options },
    });
    Entity()(target, key, index);
  };
}
