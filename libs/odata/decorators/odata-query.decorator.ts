import { createParamDecorator, type ExecutionContext, UseInterceptors } from '@nestjs/common';
import type { Class } from '../../edm/index.js';
import { exchangeOf } from '../pipeline/exchange.js';
import { ODataInterceptor } from '../pipeline/odata.interceptor.js';
import { record, recorded } from './metadata.js';

const QueryOptions = createParamDecorator(
  (_: unknown, context: ExecutionContext) => exchangeOf(context.switchToHttp().getRequest()).ownOptions,
);

/** Gives a handler the request's `ODataQueryOptions`, to validate and apply by itself. */
export function ODataQuery(type?: Class): ParameterDecorator {
  return (target, key = '', index) => {
    const { constructor } = target;
    record(constructor, 'queryParameters', {
      ...recorded(constructor, 'queryParameters'),
      [key]: { index, type },
    });
    QueryOptions()(target, key, index);
    UseInterceptors(ODataInterceptor)(target, key, Object.getOwnPropertyDescriptor(target, key) ?? {});
  };
}
