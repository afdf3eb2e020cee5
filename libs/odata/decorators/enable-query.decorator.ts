import { type Type, UseInterceptors } from '@nestjs/common';
import type { Class } from '../../edm/index.js';
import type { QuerySettings } from '../../query/index.js';
import { ODataInterceptor } from '../pipeline/odata.interceptor.js';
import { record } from './metadata.js';
import { markRouteMethod } from './route-method.js';

/** The options of `@EnableQuery()`. Give `T` or `type`, and the compiler checks the names of fields. */
export interface EnableQueryOptions<T = unknown> extends QuerySettings<T> {
  /** The class of the rows. A plain controller needs it, since it has no entity set to say so. */
  readonly type?: Class<T>;
}

/** Applies the request's query options to what a handler returns. On a class, it does so for all its routes. */
export function EnableQuery<T = unknown>(
  options: EnableQueryOptions<T> = {},
): ClassDecorator & MethodDecorator {
  return (target: object, key?: string | symbol, descriptor?: PropertyDescriptor): void => {
    record((descriptor?.value as object | undefined) ?? target, 'query', options as object);
    if (key !== undefined && descriptor) markRouteMethod(target, key, descriptor);
    else UseInterceptors(ODataInterceptor)(target as Type);
  };
}
